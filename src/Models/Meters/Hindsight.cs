using Survival.Core;
using Survival.Core.Snapshots;

namespace Survival.Models.Meters;

/// <summary>
/// Finds values that a meter believed at the time and that later ones expose: a wrong first value, or a run of slips that confirmed each
/// other. Like a corrected work order, this changes the past. It never touches a counter that rises steadily or restarts near zero.
/// </summary>
internal static class Hindsight
{
    private const int LongestDetour = 8;
    private const int MostCorrections = 200;
    private const double OddPace = 3;
    private const double OddFirstStep = 30;

    /// <returns>The times of the values to set aside, and the time of the last value that exposed one.</returns>
    public static (HashSet<long> Disbelieved, long ExposedAt) Review(string counter, double? maxPerHour, IEnumerable<Snapshot> snapshots)
    {
        var (disbelieved, exposedAt) = (new HashSet<long>(), 0L);
        for (var round = 0; round < MostCorrections; round++)
        {
            if (FirstMistake(new Meter(counter, maxPerHour) { Disbelieved = disbelieved, Believed = [] }, snapshots) is not var (wrong, time))
                break;
            disbelieved.UnionWith(wrong.Select(belief => belief.Point.Time));
            exposedAt = Math.Max(exposedAt, time);
        }

        return (disbelieved, exposedAt);
    }

    private static (List<Belief> Wrong, long ExposedAt)? FirstMistake(Meter meter, IEnumerable<Snapshot> snapshots)
    {
        foreach (var snapshot in snapshots)
        {
            meter.Read(snapshot.Signal(meter.Name), findings: null);
            foreach (var departure in meter.Departures)
            {
                if (Exposed(meter.Believed!, departure) is { } wrong)
                    return (wrong, departure.Next.Time);
            }

            meter.Departures.Clear();
        }

        return null;
    }

    private static List<Belief>? Exposed(List<Belief> believed, Departure departure)
    {
        var (to, count) = (departure.To, departure.BeliefsBefore);
        var paceSince = default(Pace).After(departure.Next.Value - to.Value, Ticks.ToHours(departure.Next.Time - to.Time));

        // A detour: the counter is back in line with where it was before an odd step.
        var wasOdd = false;
        for (var i = count - 2; i >= Math.Max(0, count - 1 - LongestDetour); i--)
        {
            var (from, away) = (believed[i].Point, believed[i + 1].Point);
            var pace = believed[i].Pace.Gain > 0 ? believed[i].Pace : paceSince;
            wasOdd |= away.Value < from.Value || Rate(from, away) > OddPace * Math.Max(pace.PerHour, paceSince.PerHour);
            if (wasOdd && pace.Gain > 0 && pace.Judge(from, to, from.Time, maxPerHour: null) == Step.Usual)
                return believed[(i + 1)..count];
        }

        // A start that nothing ever followed from.
        var (last, paceBefore) = believed[count - 1];
        var isOutOfLine = to.Value < last.Value
            || (to.Value - last.Value > OddFirstStep * paceSince.Gain && Rate(last, to) > OddFirstStep * paceSince.PerHour);
        return paceBefore.Gain == 0 && paceSince.Gain > 0 && isOutOfLine && count <= LongestDetour ? believed[..count] : null;
    }

    private static double Rate(Point from, Point to) => (to.Value - from.Value) / Ticks.ToHours(to.Time - from.Time);
}

/// <summary>A value that a meter accepted, and its pace after that.</summary>
internal readonly record struct Belief(Point Point, Pace Pace);

/// <summary>A value that did not follow from the one before it, and the next value, which confirmed it.</summary>
/// <param name="BeliefsBefore">How many values had been accepted before it.</param>
internal readonly record struct Departure(Point To, Point Next, int BeliefsBefore);
