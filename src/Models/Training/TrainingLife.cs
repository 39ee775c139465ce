using Survival.Contracts;
using Survival.Core.Snapshots;
using Survival.Models.Features;
using Survival.Models.Lives;
using Survival.Models.Regression;

namespace Survival.Models.Training;

/// <summary>The rest of another life, which stood as this one did and was left to run.</summary>
/// <param name="Donor">Null where no life ever ran on from there.</param>
/// <param name="Shift">Added to the donor's ages, it gives this life's.</param>
internal sealed record Sequel(TrainingLife? Donor, double Shift, double FinalAge, bool Failed);

/// <summary>A life with just those numbers of its periods that features are made from, in a twentieth of the snapshots' memory.</summary>
internal sealed class TrainingLife
{
    private readonly Dictionary<Channel, float[]> _columns = [];
    private readonly Dictionary<string, List<(int Period, float Count)>> _events = [];

    /// <summary>A life without its periods, for models of age alone.</summary>
    public TrainingLife(Life life)
    {
        Life = life;
        EndAge = life.End == LifeEnd.FoundFailed ? (Math.Clamp(life.LastWorkingAge, life.EntryAge, life.Age) + life.Age) / 2 : life.Age;
    }

    public TrainingLife(LifeHistory history, FleetSettings fleet)
        : this(history.Life)
    {
        // A period that closes at the very end is in force for no time, and may already hold the failure's traces.
        var periods = history.Periods.TakeWhile(period => period.Age < EndAge).ToList();
        Ages = [.. periods.Select(period => period.Age)];
        ClockGains = [.. periods.Select(period => Channel.Rounded(period.ClockGain))];
        var uses = new SignalUses(fleet, Life.Component);
        for (var i = 0; i < periods.Count; i++)
        {
            foreach (var summary in periods[i].Snapshot.Summaries)
                Add(i, summary, uses);
            foreach (var counter in periods[i].Counters)
            {
                if (uses.IsUsage(counter.Name))
                    ColumnOf(new Channel(ChannelKind.Gain, counter.Name))[i] = Channel.Rounded(counter.Gain);
            }
        }
    }

    public Life Life { get; }

    /// <summary>How many lives it stands for: more than 1 where a large fleet was sampled.</summary>
    public double Weight { get; set; } = 1;

    public double EntryAge => Life.EntryAge;

    /// <summary>The age at failure or censoring. A failure that was found is put midway through the ages at which it may have happened.</summary>
    public double EndAge { get; }

    public bool Failed => Life.HasFailed;

    /// <summary>How it would have gone on, if it was replaced because of an alert.</summary>
    public Sequel? Sequel { get; set; }

    /// <summary><see cref="EndAge"/>, or the end of the sequel.</summary>
    public double FinalAge => Sequel?.FinalAge ?? EndAge;

    public bool FinallyFailed => Sequel?.Failed ?? Failed;

    /// <summary>The age at each period's close. They never fall, and all are below <see cref="EndAge"/>.</summary>
    public double[] Ages { get; } = [];

    public float[] ClockGains { get; } = [];

    /// <summary>Each channel but the events, with a value or NaN for each period.</summary>
    public IReadOnlyDictionary<Channel, float[]> Columns => _columns;

    /// <summary>For each event code, the periods in which it occurred.</summary>
    public IReadOnlyDictionary<string, List<(int Period, float Count)>> Events => _events;

    /// <summary>The clock units for which a period's hazard rate is in force.</summary>
    public double ExposureAfter(int period) => (period + 1 < Ages.Length ? Ages[period + 1] : EndAge) - Ages[period];

    /// <summary>The last period that closed before an age, or −1.</summary>
    public int PeriodBefore(double age) => Sorted.CountBelow(Ages, age) - 1;

    private void Add(int period, SignalSummary summary, SignalUses uses)
    {
        if (summary.IsEvent)
        {
            if (!uses.IsAllowed(summary.Name))
                return;
            if (!_events.TryGetValue(summary.Name, out var occurrences))
                _events[summary.Name] = occurrences = [];
            occurrences.Add((period, Channel.Rounded(summary.Sum)));
            return;
        }

        if (!uses.IsGauge(summary.Name))
            return;
        Keep(new Channel(ChannelKind.Level, summary.Name));
        if (summary.Count > 1)
            Keep(new Channel(ChannelKind.Spread, summary.Name));
        for (var bin = 0; bin < summary.BinCounts.Length; bin++)
            Keep(Channel.OfBin(summary, bin));

        void Keep(Channel channel) => ColumnOf(channel)[period] = channel.Read(summary);
    }

    private float[] ColumnOf(Channel channel)
    {
        if (!_columns.TryGetValue(channel, out var column))
            Array.Fill(_columns[channel] = column = new float[Ages.Length], float.NaN);
        return column;
    }
}
