using Survival.Core.Binary;
using Survival.Core.Records;

namespace Survival.Pipeline.Cluster.Messages;

/// <summary>What holds for all the readings of a message.</summary>
/// <param name="RulesRevision">That of the fleet file which the sender knew. The aggregator must not fold by an older one.</param>
/// <param name="Import">The import that they belong to, or 0.</param>
/// <param name="Arrived">When the first of them reached the service, in UTC ticks.</param>
internal readonly record struct ReadingHeader(long RulesRevision, long Import, long Arrived);

/// <summary>
/// Some readings of one asset, which is the message's key. After the header come entries: a source or a shape holds for the readings
/// that follow it, and a reading is its time and line, as steps from the last, and its values.
/// </summary>
internal sealed class ReadingMessage
{
    private const byte SourceEntry = 0;
    private const byte ShapeEntry = 1;
    private const byte ReadingEntry = 2;

    private readonly ByteWriter _writer = new();
    private string? _source;
    private Shape? _shape;
    private long _time;
    private long _line;

    public int Length => _writer.Length;

    public void Begin(ReadingHeader header)
    {
        _writer.Clear();
        (_source, _shape, _time, _line) = (null, null, 0, 0);
        Envelope.Write(_writer, MessageKind.Readings);
        _writer.WriteCount(header.RulesRevision);
        _writer.WriteCount(header.Import);
        _writer.WriteCount(header.Arrived);
    }

    public void Add(in ReadingView reading, Shape shape, string? source)
    {
        if (source != _source)
        {
            _writer.WriteByte(SourceEntry);
            _writer.WriteOptionalString(_source = source);
        }

        if (shape != _shape)
        {
            _writer.WriteByte(ShapeEntry);
            _writer.WriteBytes((_shape = shape).Bytes);
        }

        _writer.WriteByte(ReadingEntry);
        _writer.WriteLong(reading.Time - _time);
        _writer.WriteLong(reading.Line - _line);
        (_time, _line) = (reading.Time, reading.Line);
        foreach (ref readonly var measurement in reading.Measurements)
            _writer.WriteDouble(measurement.Value);
    }

    public byte[] ToArray() => _writer.ToArray();

    public static ReadingHeader ReadHeader(ref ByteReader reader) => new(reader.ReadCount(), reader.ReadCount(), reader.ReadCount());

    /// <summary>Reads the entries into a batch, and hands that over once for each run of readings from one source.</summary>
    public static void Read(ByteReader reader, string asset, ShapeCache shapes, RecordBatch batch, Action<RecordBatch> take)
    {
        batch.Clear();
        batch.Source = null;
        var (readings, time, line) = (batch.Readings, 0L, 0L);
        Measurement[] names = [];
        while (!reader.AtEnd)
        {
            switch (reader.ReadByte())
            {
                case SourceEntry:
                    if (readings.Count > 0)
                        take(batch);
                    batch.Clear();
                    batch.Source = reader.ReadBool() ? reader.ReadName() : null;
                    break;
                case ShapeEntry:
                    names = shapes.Read(reader.ReadBytes()).Names;
                    break;
                case ReadingEntry:
                    (time, line) = (time + reader.ReadLong(), line + reader.ReadLong());
                    foreach (var (name, _, isEvent) in names)
                    {
                        if (isEvent)
                            readings.AddEvent(name, (int)reader.ReadDouble());
                        else
                            readings.AddSignal(name, reader.ReadDouble());
                    }

                    readings.Commit(asset, time > 0 && time <= DateTime.MaxValue.Ticks ? time : throw Envelope.Foreign(), line);
                    break;
                default:
                    throw Envelope.Foreign();
            }
        }

        if (readings.Count > 0)
            take(batch);
    }
}
