using System.Runtime.InteropServices;

namespace Survival.Statistics;

/// <summary>
/// What is known of one life, or of one start-stop row of a life. It is at risk over the ages (<see cref="Entry"/>, <see cref="Time"/>],
/// and one that enters at 0 is at risk at age 0 too. At equal ages, failures come before censorings.
/// </summary>
public readonly record struct Lifetime
{
    private Lifetime(double entry, double time, double until)
    {
        // Adding 0 turns −0 into 0, so that ages sort by their bits.
        (Entry, Time, Until) = (entry + 0.0, time + 0.0, until + 0.0);
    }

    /// <summary>The age at which observation began. Above 0, this is late entry (left truncation).</summary>
    public double Entry { get; }

    /// <summary>The age at failure, or else the last age at which the life was known to work.</summary>
    public double Time { get; }

    /// <summary>The age by which it had failed: <see cref="Time"/> for an exact failure, and infinity for a censored life.</summary>
    public double Until { get; }

    /// <summary>Whether it failed, at a known age or within an interval.</summary>
    public bool HasFailed => Until < double.PositiveInfinity;

    /// <summary>Whether it failed at an unknown age in (<see cref="Time"/>, <see cref="Until"/>].</summary>
    public bool IsInterval => HasFailed && Until > Time;

    /// <summary>False for a life that left at the age at which it entered late. Every estimator sets such a life aside.</summary>
    public bool WasAtRisk => Entry == 0 || Exit > Entry;

    /// <summary>Where estimators that need one age put the end: an interval counts at its middle.</summary>
    internal double Exit => IsInterval ? Time + ((Until - Time) / 2) : Time;

    /// <summary>A life that failed at a known age.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An age is negative or not finite, or the entry is after the end.</exception>
    public static Lifetime Failed(double time, double entry = 0) => new(CheckedEntry(entry, CheckedAge(time, nameof(time))), time, time);

    /// <summary>A life that still worked when it was last seen (right censoring).</summary>
    /// <inheritdoc cref="Failed" path="/exception"/>
    public static Lifetime Censored(double time, double entry = 0) =>
        new(CheckedEntry(entry, CheckedAge(time, nameof(time))), time, double.PositiveInfinity);

    /// <summary>A life that failed or was censored, as a flag says.</summary>
    /// <inheritdoc cref="Failed" path="/exception"/>
    public static Lifetime Of(double time, bool failed, double entry = 0) => failed ? Failed(time, entry) : Censored(time, entry);

    /// <summary>A life that failed at some age in (<paramref name="time"/>, <paramref name="until"/>]. A time of 0 is left censoring.</summary>
    /// <inheritdoc cref="Failed" path="/exception"/>
    public static Lifetime FailedBetween(double time, double until, double entry = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(CheckedAge(until, nameof(until)), CheckedAge(time, nameof(time)), nameof(until));

        // It worked when it entered, whenever it was last inspected.
        return new(CheckedEntry(entry, until), Math.Max(time, entry), until);
    }

    internal static ReadOnlySpan<Lifetime> Span(IEnumerable<Lifetime> lives) => lives switch
    {
        null => throw new ArgumentNullException(nameof(lives)),
        Lifetime[] array => array,
        List<Lifetime> list => CollectionsMarshal.AsSpan(list),
        _ => lives.ToArray(),
    };

    private static double CheckedAge(double age, string name) =>
        double.IsFinite(age) && age >= 0 ? age : throw new ArgumentOutOfRangeException(name, age, "An age must be finite and not negative.");

    private static double CheckedEntry(double entry, double end) =>
        CheckedAge(entry, nameof(entry)) <= end
            ? entry
            : throw new ArgumentOutOfRangeException(nameof(entry), entry, "A life cannot enter after it ends.");
}
