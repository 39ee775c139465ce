using Spectre.Console;

namespace Survival.Cli.Output;

/// <summary>
/// A table of plain text with one row a line, which a pipe gets whole. A heading that ends in '&gt;' makes its column right-aligned.
/// </summary>
internal sealed class TextTable(params string[] headings)
{
    private const string Gap = "  ";
    private readonly List<(string[] Cells, Color? Colour)> _rows = [];

    public void Add(params string?[] cells) => Add(null, cells);

    public void Add(Color? colour, params string?[] cells) =>
        _rows.Add(([.. cells.Select(cell => Terminal.Printable(cell ?? "-").Replace('\n', ' '))], colour));

    public void Write()
    {
        var titles = headings.Select(heading => heading.TrimEnd('>')).ToArray();
        var widths = titles.Select((title, column) => _rows.Select(row => row.Cells[column].Length).Append(title.Length).Max()).ToArray();

        WriteRow(titles, widths, new Style(decoration: Decoration.Bold));
        foreach (var (cells, colour) in _rows)
            WriteRow(cells, widths, colour is null ? (Style?)null : new Style(colour));
    }

    private void WriteRow(string[] cells, int[] widths, Style? style)
    {
        var padded = cells.Select((cell, column) => headings[column].EndsWith('>') ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
        var line = string.Join(Gap, padded).TrimEnd();
        if (style is not { } styled || Console.IsOutputRedirected)
        {
            Console.Out.WriteLine(line);
            return;
        }

        AnsiConsole.Write(new Text(line, styled));
        AnsiConsole.WriteLine();
    }
}
