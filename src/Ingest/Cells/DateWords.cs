using System.Collections.Frozen;

namespace Survival.Ingest.Cells;

/// <summary>The words that occur in dates, in English and the larger Western European languages.</summary>
internal static class DateWords
{
    private static readonly string[] MonthNames =
    [
        "jan january januar janv janvier ene enero gen gennaio janeiro januari jän",
        "feb february februar févr fév février febrero febbraio fev fevereiro februari",
        "mar march mär mrz märz mars marzo março mrt maart",
        "apr april avr avril abr abril aprile",
        "may mai mayo mag maggio maio mei maj",
        "jun june juni juin junio giu giugno junho",
        "jul july juli juil juillet julio lug luglio julho",
        "aug august août ago agosto augustus",
        "sep sept september septembre septiembre set settembre setembro",
        "oct october okt oktober octobre octubre ott ottobre out outubro",
        "nov november novembre noviembre novembro",
        "dec december dez dezember déc décembre dic diciembre dicembre dezembro",
    ];

    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months =
        Lookup(MonthNames.SelectMany((names, index) => names.Split(' ').Select(name => (name, index + 1))));

    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Fillers = Lookup(
        "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday sun sunday st nd rd th of de at t 年 月 日 년 월 일"
            .Split(' ').Select(word => (word, 0)));

    // CST, IST, BST and AST each name several zones, so they are not read.
    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Zones = Lookup(
    [
        ("z", 0), ("utc", 0), ("gmt", 0), ("wet", 0), ("west", 60), ("cet", 60), ("cest", 120), ("mez", 60), ("mesz", 120),
        ("eet", 120), ("eest", 180),
        ("est", -300), ("edt", -240), ("cdt", -300), ("mst", -420), ("mdt", -360), ("pst", -480), ("pdt", -420), ("jst", 540), ("kst", 540),
        ("sast", 120), ("awst", 480), ("acst", 570), ("acdt", 630), ("aest", 600), ("aedt", 660), ("nzst", 720), ("nzdt", 780),
    ]);

    public static int? Month(ReadOnlySpan<char> word) => Months.TryGetValue(word, out var month) ? month : null;

    public static bool IsFiller(ReadOnlySpan<char> word) => Fillers.ContainsKey(word);

    public static int? OffsetMinutes(ReadOnlySpan<char> word) => Zones.TryGetValue(word, out var minutes) ? minutes : null;

    private static FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Lookup(IEnumerable<(string Word, int Value)> words) =>
        words.ToFrozenDictionary(pair => pair.Word, pair => pair.Value, StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
