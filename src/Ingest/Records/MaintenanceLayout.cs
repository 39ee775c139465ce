using Survival.Contracts;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Records;

/// <summary>Finds the columns of a maintenance table whose names alone would mislead.</summary>
internal static class MaintenanceLayout
{
    /// <summary>A table of failures alone often has one column, "failure", which names the part.</summary>
    public static int FailedPart(Layout layout) => layout.Named(["failure", "failed", "failedpart", "failedcomponent"])
        .Where(column => layout.Table.Profile(column) is var cells && !cells.Mostly(cells.Numbers + cells.Switches)).DefaultIfEmpty(-1).First();

    /// <summary>A column such as "failed" that holds only yes and no, or 1 and 0.</summary>
    public static int FailedFlag(Layout layout) => layout.Named(["failure", "failed", "isfailure", "breakdown"])
        .Where(column => layout.Table.Sample.All(row => row[column] is [] or [(byte)'0' or (byte)'1'] || NumberText.Switch(row[column]) is not null))
        .DefaultIfEmpty(-1).First();

    /// <summary>The column whose words are understood. One that is merely called "action" gives way to that, or to a constant.</summary>
    public static int Action(Layout layout, ActionWords words)
    {
        double Understood(int column) => layout.Table.Sample.Where(row => !row[column].IsEmpty)
            .Select(row => words.Knows(row.Text(column)) ? 1.0 : 0).DefaultIfEmpty(0).Average();
        if (layout.Mapped(Vocabulary.Action) is >= 0 and var mapped)
            return mapped;
        var own = layout.Named([Vocabulary.Action])
            .Where(column => Understood(column) > 0 && (layout.Constant(Vocabulary.Action) is null || Understood(column) >= 0.5));
        var usual = layout.Usual(Vocabulary.Action).Where(column => Understood(column) >= 0.5);
        if (layout.Constant(Vocabulary.Action) is not null)
            return own.Concat(usual).DefaultIfEmpty(-1).First();
        var unnamed = layout.Rest.Where(column => Understood(column) >= 0.9);
        return own.Concat(usual).Concat(unnamed).Concat(FailedFlag(layout) < 0 ? layout.Usual(Vocabulary.Action) : []).DefaultIfEmpty(-1).First();
    }

    /// <summary>A column named after the clock counts too, if every component has that clock. A bare "hours" is more often labour.</summary>
    public static int Meter(Layout layout)
    {
        if (layout.Find(Vocabulary.Meter) is >= 0 and var named)
            return named;
        var clocks = layout.Options.Fleet?.Components.Values.Select(component => Spelling.Key(component.Clock)).Distinct().ToList();
        return clocks is [not (ComponentSettings.Calendar or "hours")] ? layout.Named(clocks).DefaultIfEmpty(-1).First() : -1;
    }

    /// <summary>Rows with one id correct each other. An order number that covers several parts is therefore not taken for an id unasked.</summary>
    public static int Id(Layout layout)
    {
        var (table, column) = (layout.Table, layout.Find(Vocabulary.Id));
        if (column < 0 || layout.Mapped(Vocabulary.Id) >= 0 || Spelling.Key(table.Columns[column]) == Vocabulary.Id)
            return column;
        var seen = new HashSet<string>();
        if (table.Scan().All(row => NumberText.IsMissing(row[column]) || seen.Add(row.Text(column))))
            return column;
        layout.Options.Tell($"{table.Columns[column]} repeats, so it is not used as the id. If later rows correct earlier ones, " +
            $"pass --map id={table.Columns[column]}.");
        return -1;
    }

    public static void TellUnused(Layout layout)
    {
        var unused = layout.Rest.Select(column => layout.Table.Columns[column]).Where(name => name.Length > 0).ToList();
        if (unused.Count > 0)
            layout.Options.Tell($"Not used: {Spelling.List(unused)}.");
    }
}
