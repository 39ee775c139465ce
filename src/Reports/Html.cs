using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Survival.Reports;

/// <summary>
/// Markup that is safe to send. In <c>Html.Of($"&lt;td&gt;{name}&lt;/td&gt;")</c> the literal parts are trusted and every hole is escaped,
/// unless it is itself <see cref="Html"/> or a sequence of it. Holes belong in text or in quoted attributes. The default value is empty.
/// </summary>
internal readonly struct Html
{
    private readonly string? _markup;

    private Html(string markup) => _markup = markup;

    public static Html Of(HtmlTemplate template) => new(template.ToString());

    /// <summary>For the product's own constant text, such as a style sheet; never for users' text.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => _markup ?? "";
}

[InterpolatedStringHandler]
internal readonly struct HtmlTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        switch (value)
        {
            case Html markup:
                _text.Append(markup.ToString());
                break;
            case IEnumerable<Html> parts:
                _text.AppendJoin("", parts);
                break;
            case IFormattable formattable:
                _text.Append(WebUtility.HtmlEncode(formattable.ToString(format, CultureInfo.InvariantCulture)));
                break;
            default:
                _text.Append(WebUtility.HtmlEncode(value?.ToString()));
                break;
        }
    }

    public override string ToString() => _text.ToString();
}
