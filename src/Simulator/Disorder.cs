namespace Survival.Simulator;

/// <summary>What happens to records on their way: trucks lose coverage, radios send twice, and work orders are typed in days later.</summary>
internal sealed class Disorder(Chance chance)
{
    private const double OutagesPerDay = 0.01;
    private const int LongestOutageDays = 3;
    private const double RepeatedShare = 0.01;
    private const double LateWorkOrderShare = 0.4;
    private const int LatestWorkOrderDays = 10;

    private readonly SortedDictionary<int, SimulatedRecords> _arriving = [];
    private readonly Dictionary<string, int> _backInCoverage = [];

    /// <summary>Takes what one truck did on a day.</summary>
    public void Send(int day, string asset, SimulatedRecords records)
    {
        if (_backInCoverage.GetValueOrDefault(asset) < day && chance.Happens(OutagesPerDay))
            _backInCoverage[asset] = day + chance.Whole(1, LongestOutageDays);

        // A truck that is back sends its fresh readings first and its buffer on the day after, so the buffer is truly late.
        var back = _backInCoverage.GetValueOrDefault(asset);
        var arrival = back > day ? back + 1 : day;
        foreach (var reading in records.Readings)
        {
            On(arrival).Readings.Add(reading);
            if (chance.Happens(RepeatedShare))
                On(arrival + chance.Whole(0, 2)).Readings.Add(reading);
        }

        foreach (var order in records.WorkOrders)
            On(chance.Happens(LateWorkOrderShare) ? day + chance.Whole(1, LatestWorkOrderDays) : day).WorkOrders.Add(order);
    }

    public SimulatedRecords ArrivingBy(int day)
    {
        var arrived = new SimulatedRecords();
        foreach (var (arrival, records) in _arriving.TakeWhile(pair => pair.Key <= day).ToList())
        {
            arrived.Add(records);
            _arriving.Remove(arrival);
        }

        return arrived;
    }

    private SimulatedRecords On(int day) => _arriving.TryGetValue(day, out var records) ? records : _arriving[day] = new SimulatedRecords();
}
