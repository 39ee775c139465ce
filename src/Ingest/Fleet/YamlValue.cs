using System.Globalization;
using System.Text;
using Survival.Core;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Survival.Ingest.Fleet;

/// <summary>One value of a YAML file with its key and line, read as the type that is expected there.</summary>
internal sealed class YamlValue(string key, YamlNode node, long line, string source)
{
    private const int DeepestMerge = 4;
    private const int MostMerged = 8;

    public string Key => key;

    public bool IsText => node is YamlScalarNode && !IsEmpty;

    private bool IsEmpty => node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    public static YamlValue Load(string yaml, string source)
    {
        // Text copied from a web page may come with no-break spaces and its code fence.
        var lines = yaml.TrimStart('\uFEFF').Replace('\u00A0', ' ').Split('\n');
        yaml = string.Join('\n', lines.Select(text => text.StartsWith("```", StringComparison.Ordinal) ? "" : text));
        var stream = new YamlStream();
        var parser = new Parser(new StringReader(yaml));
        long reached = 1;
        try
        {
            for (var bounds = new YamlBounds(); parser.MoveNext(); reached = parser.Current!.End.Line)
            {
                if (bounds.Admit(parser.Current!) is { } excess)
                    throw new LimitException($"{source}, line {reached}: {excess}");
            }

            stream.Load(new StringReader(yaml));
        }
        catch (Exception broken) when (broken is YamlException or InvalidOperationException or ArgumentException)
        {
            var at = broken is YamlException { Start.Line: > 0 } located ? located.Start.Line : reached;
            var tabbed = Array.FindIndex(lines, text => text.TrimStart(' ').StartsWith('\t') && text.Trim().Length > 0);
            if (tabbed >= 0 && broken.Message.Contains("tab", StringComparison.Ordinal))
                throw new InputException($"{source}, line {tabbed + 1}: this line is indented with a tab. YAML needs spaces.", broken);
            throw new InputException($"{source}, line {at}: this is not valid YAML. {broken.Message.TrimEnd('.')}.", broken);
        }

        var documents = stream.Documents.Select(document => new YamlValue("the fleet file", document.RootNode, document.RootNode.Start.Line, source));
        return documents.Where(document => !document.IsEmpty).ToList() switch
        {
            [] => throw new InputException($"{source} is empty. `survival init` drafts a fleet file from your data."),
            [var only] => only,
            var several => throw several[1].Mistake("a second document begins here. Remove the `---` above it."),
        };
    }

    public InputException Mistake(string what) => new($"{source}, line {line}: {what}");

    public List<YamlValue> Entries() => Entries(0);

    /// <summary>Each known key's value, or null where it is absent or empty. Any other key is a mistake.</summary>
    public Dictionary<string, YamlValue?> Keys(params string[] known)
    {
        var values = known.ToDictionary(name => name, YamlValue? (_) => null);
        foreach (var entry in Entries())
        {
            if (!values.ContainsKey(entry.Key))
            {
                var advice = entry.Key.Length > 0 && char.IsAsciiDigit(entry.Key[0]) ? "Write numbers with a decimal point and no commas."
                    : entry.Key.Contains(':', StringComparison.Ordinal) ? "Put a space after the colon."
                    : $"Did you mean '{Spelling.Nearest(entry.Key, known)}'?";
                throw entry.Mistake($"unknown key {Spelling.Quote(entry.Key)} in {key}. {advice} The keys here are {string.Join(", ", known)}.");
            }

            values[entry.Key] = entry.IsEmpty ? null : entry;
        }

        return values;
    }

    /// <summary>A list's items. One value stands for a list of one.</summary>
    public IEnumerable<YamlValue> Items() =>
        node is YamlSequenceNode list ? list.Select(item => new YamlValue(key, item, item.Start.Line, source)) : IsEmpty ? [] : [this];

    public List<string> Names()
    {
        var names = Items().Select(item => RecordChecks.Name(item.Text(), "name") is { } fault ? throw item.Mistake(fault) : item.Text()).ToList();
        return names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw Mistake($"{key} lists {Spelling.Quote(twice)} twice.")
            : names;
    }

    public string Text() => IsText ? TextOf(node) : throw Mistake($"{key} must be one value.");

    public string OneOf(params string[] words) => Spelling.Match(Text(), words) ?? throw Mistake(
        $"{key} cannot be {Spelling.Quote(Text())}. Did you mean '{Spelling.Nearest(Text(), words)}'? It is one of {string.Join(", ", words)}.");

    public bool Boolean() => Text().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw Mistake($"{key} must be true or false, not {Spelling.Quote(Text())}."),
    };

    public double Number() =>
        double.TryParse(Text().Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= Limits.Magnitude
            ? number
            : throw Mistake($"{key} must be a plain number such as 1250.5, with no unit or commas, not {Spelling.Quote(Text())}.");

    public double NotNegative() => Number() >= 0 ? Number() : throw Mistake($"{key} cannot be negative.");

    public double Positive() => Number() > 0 ? Number() : throw Mistake($"{key} must be above 0.");

    public TimeSpan Duration() =>
        Durations.Parse(Text()) ?? throw Mistake($"{key} must be a length of time such as 15m, 6h or 1d, not {Spelling.Quote(Text())}.");

    private static string TextOf(YamlNode scalar) => Spelling.Normalize(((YamlScalarNode)scalar).Value ?? "", NormalizationForm.FormC).Trim();

    private List<YamlValue> Entries(int merges)
    {
        if (IsEmpty)
            return [];
        if (node is not YamlMappingNode map || merges > DeepestMerge || map.Children.Keys.Any(name => name is not YamlScalarNode))
            throw Mistake($"{key} must be a set of `key: value` pairs.");

        var entries = map.Children.Select(pair => new YamlValue(TextOf(pair.Key), pair.Value, pair.Key.Start.Line, source)).ToList();
        if (entries.GroupBy(entry => entry.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw twice.Last().Mistake($"{key} has the key {Spelling.Quote(twice.Key)} twice.");
        var bases = entries.Where(entry => entry.Key == "<<").SelectMany(merge => merge.Items()).ToList();
        if (bases.Count > MostMerged)
            throw Mistake($"{key} merges more than {MostMerged} others.");
        return [.. entries.Where(entry => entry.Key != "<<").Concat(bases.SelectMany(one => one.Entries(merges + 1))).DistinctBy(entry => entry.Key)];
    }
}
