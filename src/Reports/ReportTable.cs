namespace Survival.Reports;

/// <summary>A table of text, for a page or a terminal. A heading that ends in '&gt;' makes its column right-aligned.</summary>
internal sealed record ReportTable(string[] Headings, IReadOnlyList<ReportRow> Rows)
{
    public Html ToHtml()
    {
        var headings = Headings.Select((heading, column) => Html.Of($"""<th scope="col"{Alignment(column)}>{heading.TrimEnd('>')}</th>"""));
        return Rows.Count == 0 ? default : Html.Of($"""
            <div class="scroll" tabindex="0"><table><thead><tr>{headings}</tr></thead><tbody>{Rows.Select(Row)}</tbody></table></div>
            """);
    }

    private Html Row(ReportRow row)
    {
        var name = row.Anchor is null ? Html.Of($"{row.Cells[0]}") : Html.Of($"""<a href="#{row.Anchor}">{row.Cells[0]}</a>""");
        var cells = row.Cells.Index().Skip(1).Select(cell => Html.Of($"<td{Alignment(cell.Index)}>{cell.Item}</td>"));
        return Html.Of($"""<tr{Html.Trusted(row.IsChosen ? " class=\"chosen\"" : "")}><th scope="row">{name}</th>{cells}</tr>""");
    }

    private Html Alignment(int column) => Html.Trusted(Headings[column].EndsWith('>') ? " class=\"number\"" : "");
}

internal sealed record ReportRow(params string[] Cells)
{
    /// <summary>Marks the best of the rows.</summary>
    public bool IsChosen { get; init; }

    /// <summary>The id of the section to which the first cell links.</summary>
    public string? Anchor { get; init; }
}
