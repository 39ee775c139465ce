"""pandas reads the readings and summarises each asset's day, as a snapshot does. It stores nothing."""
import json
import sys
import time

import pandas as pd

began = time.perf_counter()
readings = pd.read_csv(sys.argv[1], parse_dates=["time"])
days = readings.pop("time").dt.floor("D")
snapshots = readings.groupby(["asset", days]).agg(["count", "mean", "std", "min", "max", "first", "last"])
seconds = time.perf_counter() - began

print(json.dumps({"seconds": seconds, "snapshots": len(snapshots), "sumOfMeans": float(snapshots.xs("mean", axis=1, level=1).to_numpy().sum())}))
