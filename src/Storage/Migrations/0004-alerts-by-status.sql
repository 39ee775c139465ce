-- Every page of the dashboard counts the open alerts, among years of cleared ones.
CREATE INDEX alerts_by_status ON alerts (status, raised);
