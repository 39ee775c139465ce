using System.Runtime.CompilerServices;
using Survival.Core.Binary;
using Survival.Core.Records;

namespace Survival.Pipeline.Cluster.Messages;

/// <summary>The names of a reading's measurements, in order. A message spells them out once, and then gives only values.</summary>
internal sealed class Shape
{
    private Shape(Measurement[] names, byte[] bytes) => (Names, Bytes) = (names, bytes);

    /// <summary>Their values mean nothing.</summary>
    public Measurement[] Names { get; }

    public byte[] Bytes { get; }

    public static Shape Of(ReadOnlySpan<Measurement> measurements)
    {
        var writer = new ByteWriter();
        foreach (var measurement in measurements)
        {
            writer.WriteString(measurement.Name);
            writer.WriteBool(measurement.IsEvent);
        }

        return new Shape(measurements.ToArray(), writer.ToArray());
    }

    public static Shape Read(ReadOnlySpan<byte> bytes)
    {
        var names = new List<Measurement>();
        for (var reader = new ByteReader(bytes); !reader.AtEnd;)
            names.Add(new Measurement(reader.ReadName(), 0, reader.ReadBool()));
        return new Shape([.. names], bytes.ToArray());
    }

    public bool Fits(ReadOnlySpan<Measurement> measurements)
    {
        var names = Names;
        if (names.Length != measurements.Length)
            return false;
        for (var i = 0; i < names.Length; i++)
        {
            if (names[i].Name != measurements[i].Name || names[i].IsEvent != measurements[i].IsEvent)
                return false;
        }

        return true;
    }
}

/// <summary>Recently seen shapes, so that a fleet with many kinds of reading allocates none again. For one thread.</summary>
internal sealed class ShapeCache
{
    private const int Slots = 1024;

    private readonly Shape?[] _recent = new Shape?[Slots];
    private Shape _last = Shape.Of([]);

    public Shape Of(ReadOnlySpan<Measurement> measurements)
    {
        if (_last.Fits(measurements))
            return _last;
        var hash = default(HashCode);
        foreach (var measurement in measurements)
            hash.Add(RuntimeHelpers.GetHashCode(measurement.Name));
        ref var slot = ref _recent[hash.ToHashCode() & (Slots - 1)];
        return _last = slot = slot is not null && slot.Fits(measurements) ? slot : Shape.Of(measurements);
    }

    public Shape Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.SequenceEqual(_last.Bytes))
            return _last;
        var hash = default(HashCode);
        hash.AddBytes(bytes);
        ref var slot = ref _recent[hash.ToHashCode() & (Slots - 1)];
        return _last = slot = slot is not null && bytes.SequenceEqual(slot.Bytes) ? slot : Shape.Read(bytes);
    }
}
