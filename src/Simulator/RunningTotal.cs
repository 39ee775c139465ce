namespace Survival.Simulator;

/// <summary>A quantity that rises every day, in a straight line within the day.</summary>
/// <param name="planDay">Adds one more day, when a question reaches past those known.</param>
internal sealed class RunningTotal(Action planDay)
{
    private readonly List<double> _atMidnight = [0];

    public void AddDay(double gain) => _atMidnight.Add(_atMidnight[^1] + gain);

    public double GainOn(int day)
    {
        while (_atMidnight.Count <= day + 1)
            planDay();
        return _atMidnight[day + 1] - _atMidnight[day];
    }

    public double At(double time)
    {
        var day = (int)time;
        var gain = GainOn(day);
        return _atMidnight[day] + (gain * (time - day));
    }

    public double TimeOf(double total)
    {
        while (_atMidnight[^1] <= total)
            planDay();
        var found = _atMidnight.BinarySearch(total);
        var day = found >= 0 ? found : ~found - 1;
        return day + ((total - _atMidnight[day]) / GainOn(day));
    }
}
