namespace Survival.Models.Training;

/// <summary>
/// What follows a row, with time t ahead counting e^(−t/τ). Failures ÷ exposure, summed over like rows, is their mean hazard over the coming
/// τ or so. So every period before a failure teaches something, and a censored life counts for just as long as it was seen.
/// </summary>
/// <param name="Horizon">τ, in clock units.</param>
internal readonly record struct LookAhead(double Horizon)
{
    public double Failures(in Row row) => row.Failed ? Math.Exp(-row.Remaining / Horizon) : 0;

    public double Exposure(in Row row) => Horizon * Math.Max(1 - Math.Exp(-row.Remaining / Horizon), 1e-12);
}
