using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Sources;
using Survival.Ingest.Tables;

namespace Survival.Ingest;

/// <summary>NASA's C-MAPSS turbofan files: a row a cycle, of unit, cycle, three settings and 21 sensors. One cycle is one day.</summary>
internal static class Cmapss
{
    private const string Component = "engine";
    private const string Clock = "cycle";
    private const int BatchRows = 2048;

    // The files have no dates. This one is arbitrary, and leaves room for thousands of cycles before today.
    private static readonly DateTimeOffset CycleZero = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly string[] Conditions = ["setting1", "setting2", "setting3"];
    private static readonly string[] Signals = [Clock, .. Conditions, .. Enumerable.Range(1, 21).Select(sensor => $"s{sensor}")];

    /// <summary>The settings that apply when no fleet file is given.</summary>
    public static FleetSettings Fleet { get; } = new()
    {
        Signals = Conditions.Select(name => (name, new SignalSettings { Condition = true }))
            .Prepend((Clock, new SignalSettings { Kind = SignalKind.Counter, Unit = "cycles" })).ToDictionary(),
        Components = new Dictionary<string, ComponentSettings> { [Component] = new() { Clock = Clock, Costs = new Costs(1, 10) } },
    };

    /// <summary>Assets and work orders first, then readings. The assets are named after the source's file name.</summary>
    /// <param name="running">Whether the units were still working at their last cycle.</param>
    public static IEnumerable<RecordBatch> Read(Stream stream, ReadOptions options, bool running)
    {
        using var content = new Content(stream, options);
        if (content.Format != ContentFormat.Delimited)
            throw NotCmapss(options);
        var name = Path.GetFileName(options.Source);
        name = Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name);

        var lives = new OrderedDictionary<int, (double LastCycle, long Line)>();
        foreach (var (row, values, _) in Rows(content, options).Where(cycle => cycle.Fault is null))
        {
            if (values[1] >= lives.GetValueOrDefault((int)values[0]).LastCycle)
                lives[(int)values[0]] = (values[1], row.Line);
        }

        if (lives.Count == 0)
            throw NotCmapss(options);
        var assets = lives.Keys.ToDictionary(unit => unit, unit => Names.Of($"{name}-{unit}"));
        var batch = new RecordBatch { Source = options.Source };
        foreach (var (unit, (lastCycle, line)) in lives)
        {
            batch.Assets.Add(new Located<AssetRecord>(new AssetRecord(assets[unit]) { InService = CycleZero }, line));
            foreach (var action in running ? [] : new[] { MaintenanceAction.Failure, MaintenanceAction.Removed })
                batch.WorkOrders.Add(
                    new Located<WorkOrder>(new WorkOrder(assets[unit], Component, CycleZero.AddDays(lastCycle), action) { Meter = lastCycle }, line));
        }

        yield return batch;
        batch.Clear();
        foreach (var (row, values, fault) in Rows(content, options))
        {
            if (fault is not null)
            {
                batch.Rejections.Add(new Rejection(RecordKind.Telemetry, options.Source, row.Line, fault) { Record = row.ToString() });
            }
            else
            {
                for (var signal = 0; signal < Signals.Length; signal++)
                    batch.Readings.AddSignal(Signals[signal], values[signal + 1]);
                batch.Readings.Commit(assets[(int)values[0]], CycleZero.AddDays(values[1]).UtcTicks, row.Line);
            }

            if (batch.Count < BatchRows)
                continue;
            yield return batch;
            batch.Clear();
        }

        if (batch.Count > 0)
            yield return batch;
    }

    private static InputException NotCmapss(ReadOptions options) =>
        new($"{options.Source} is not a C-MAPSS file, which has 26 numbers a line: unit, cycle, 3 settings and 21 sensors.");

    /// <summary>The row and its values are reused. A header, which some copies have, is passed over.</summary>
    private static IEnumerable<(Row Row, double[] Values, string? Fault)> Rows(Content content, ReadOptions options)
    {
        using var rows =
            new DelimitedRows(content, Separators.Find(content.Head) is var found && content.Head.Contains(found) ? found : (byte)' ', options);
        var values = new double[Signals.Length + 1];
        for (var row = new Row(); rows.Read(row);)
        {
            if (row.Width > 0 && !(row.Line == 1 && row[0] is [>= (byte)'A', ..]))
                yield return (row, values, row.Fault ?? Parse(row, values, options));
        }
    }

    private static string? Parse(Row row, double[] values, ReadOptions options)
    {
        if (row.Width != values.Length)
            return $"The row has {row.Width} cells, not C-MAPSS's {values.Length}.";
        for (var column = 0; column < values.Length; column++)
        {
            if (NumberText.TryPlain(row[column], NumberText.Point, out values[column]))
                continue;
            if (!NumberText.IsMissing(row[column]))
                return $"{Spelling.Quote(row.Text(column))} is not a number.";
            values[column] = double.NaN;
        }

        var mostCycles = (options.Now - CycleZero).TotalDays;
        return values[0] is >= 0 and <= int.MaxValue && double.IsInteger(values[0]) && values[1] >= 0 && values[1] <= mostCycles
            && double.IsInteger(values[1])
            ? null
            : $"The unit and the cycle must be whole numbers, the cycle at most {mostCycles:N0}.";
    }
}
