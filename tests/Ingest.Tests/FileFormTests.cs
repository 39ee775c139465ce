using System.Globalization;
using System.IO.Compression;
using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Sources;

namespace Survival.Ingest.Tests;

/// <summary>The same three readings, saved in every way.</summary>
public class FileFormTests
{
    public const string Clean = """
        asset,time,engine_hours,coolant,event
        007,2026-03-01T08:15:00Z,8123.5,91.5,overload
        007,2026-03-13T00:00:00Z,8130,,
        012,2026-03-01T23:59:59Z,0.25,-4,
        """;

    public const string Messages = """
        {"asset":"007","time":"2026-03-01T08:15:00Z","signals":{"engine_hours":8123.5,"coolant":91.5},"events":["overload"]}
        {"time":"2026-03-13T01:00:00+01:00","asset":"007","signals":{"engine_hours":8.13e3,"coolant":null},"events":{}}
        {"asset":"012","time":1772409599000,"signals":{"engine_hours":"0.25","c\u006folant":-4},"schemaVersion":2}
        """;

    private static readonly string[] Expected =
    [
        "007 2026-03-01 08:15:00 coolant=91.5 engine_hours=8123.5 overload=1",
        "007 2026-03-13 00:00:00 engine_hours=8130",
        "012 2026-03-01 23:59:59 coolant=-4 engine_hours=0.25",
    ];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.ReplaceLineEndings("\r\n") + "\r\n\r\n",
        ["old Mac line ends"] = Clean.ReplaceLineEndings("\r"),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["pipes and padding"] = Clean.Replace(",", " | "),
        ["German"] = Clean.Replace(',', ';').Replace('.', ',').Replace("8123", "8.123").Replace("8130", "8.130"),
        ["French"] = Clean.Replace(',', ';').Replace('.', ',').Replace("81", "8\u202F1").Replace("-4", "−4"),
        ["thousands commas"] = Clean.Replace("8123.5", "\"8,123.5\"").Replace("8130", " \"8,130\" ").Replace("-4", "(4)"),
        ["all in quotes"] = "\"" + Clean.Replace(",", "\",\"").Replace("\n", "\"\n\"") + "\"",
        ["capitals"] = Clean.Replace("asset,time,engine_hours,coolant,event", "ASSET ,TIME ,ENGINE_HOURS ,COOLANT ,EVENT "),
        ["title, units and totals"] = "Readings, March\nExported:,2026-04-01\n\n" + Clean.Replace("event\n", "event\n,,h,°C,\n")
            + "\n,,,,\nTotal,,16253.75,87.5,",
        ["remarks and Excel's hint"] = "sep=;\n# from the workshop; by night\n" + Clean.Replace(',', ';'),
        ["two files joined"] = Clean.Replace("\n012", "\nasset,time,engine_hours,coolant,event\n012"),
        ["a data frame's index"] = "," + Clean.Replace("\n", "\n1,").Replace("8130,,", "8130,NA,"),
        ["guarded identifiers"] = Clean.Replace("007", "=\"007\""),
        ["units in cells"] = Clean.Replace("91.5", "91.5 °C").Replace("-4", "-4°C"),
        ["usual names and a text column"] = Clean.Replace("asset,time", "driver,Vehicle ID,Timestamp").Replace("\n", "\nO'Neil 12\" hose,"),
        ["messages"] = Messages,
        ["an array"] = "// export\n[\n" + Messages.Replace("\n", ",\n") + ",\n]",
        ["a wrapped array"] = "{\"count\":3,\"data\":[" + Messages.Replace('\n', ',') + "],\"next\":null}",
        ["flat JSON"] = """
            [{"VIN":"007","datetime":"1/3/2026 8:15","engine_hours":8123.5,"coolant":91.5,"event":"overload"},
             {"VIN":"007","datetime":"13/3/2026 0:00","engine_hours":8130},
             {"VIN":"012","datetime":"1/3/2026 23:59:59","coolant":-4,"engine_hours":0.25}]
            """,
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static byte[] Fixture(string name) => File.ReadAllBytes(Repository.File($"tests/Ingest.Tests/Fixtures/{name}"));

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Each_form_gives_the_clean_result_in_any_Unicode_encoding_and_gzipped(string form)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false) })
        {
            byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Forms[form])];
            Assert.Equal(Expected, Loaded.From(bytes).Lines);
            Assert.Equal(Expected, Loaded.From(Loaded.Gzip(bytes)).Lines);
        }
    }

    [Theory]
    [InlineData("readings.xlsx")]
    [InlineData("readings.xls")]
    [InlineData("readings.parquet")]
    public void Binary_formats_give_the_clean_result(string name)
    {
        Assert.Equal(Expected, Loaded.From(Fixture(name)).Lines);
        Assert.Equal(Expected, Loaded.From(Loaded.Gzip(Fixture(name))).Lines);
    }

    [Fact]
    public void Parquet_times_are_local_unless_they_are_marked_as_UTC()
    {
        var tokyo = Loaded.Options with { Fleet = new FleetSettings { TimeZone = "Asia/Tokyo" } };
        var logged = tokyo with { Mapping = new FileMapping { Map = new Dictionary<string, string> { ["time"] = "logged" } } };
        Assert.Equal(Expected, Loaded.From(Fixture("readings.parquet"), options: tokyo).Lines);
        Assert.StartsWith("7 2026-02-28 23:15:00 coolant", Loaded.From(Fixture("local-times.parquet"), options: tokyo).Lines[0]);
        Assert.StartsWith("7 2026-02-28 23:15:00 coolant", Loaded.From(Fixture("local-times.parquet"), options: logged).Lines[0]);
    }

    [Fact]
    public void A_zip_of_one_file_and_a_stream_that_cannot_seek_are_read()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("t.csv").Open())
            entry.Write(Encoding.UTF8.GetBytes(Clean));
        using var once = new GZipStream(new MemoryStream(Loaded.Gzip(zip.ToArray())), CompressionMode.Decompress);
        Assert.Equal(Expected, new Loaded(RecordReader.Read(once, RecordKind.Telemetry, Loaded.Options)).Lines);
    }

    [Fact]
    public void A_Western_code_page_is_read_with_a_notice_and_any_other_needs_its_name()
    {
        var western = Loaded.From(TextEncodings.Western.GetBytes(Clean.Replace("012", "Zürich-1")));
        Assert.Equal("Zürich-1", western.Readings[2].Asset);
        Assert.Contains("--encoding", Assert.Single(western.Notices));

        var japanese = TextEncodings.Find("shift_jis")!.GetBytes(Clean.Replace("012", "掘削機"));
        Assert.Contains("line 4: the text is not UTF-8", Assert.Throws<InputException>(() => Loaded.From(japanese)).Message);
        Assert.Equal("掘削機", Loaded.From(japanese, options: Loaded.With(new FileMapping { Encoding = "shift_jis" })).Readings[2].Asset);
    }

    [Fact]
    public void Rows_keep_their_cells_and_lines_across_every_buffer_boundary() => Seeded.Cases(4, random =>
    {
        string[] notes = ["", "plain", "\"a, b\"", "\"say \"\"so\"\"\"", "\"two\r\nlines\"", "3\" pipe", new string('x', 700)];
        var (text, lines, line) = (new StringBuilder("asset,note,time,v\r\n"), new List<(long, double)>(), 1L);
        for (var row = 0; row < 9000; row++)
        {
            var note = notes[random.Next(notes.Length)];
            text.Append(CultureInfo.InvariantCulture, $"T{row % 7},{note},2026-03-01,{row}").Append(random.Next(2) == 0 ? "\r\n" : "\n");
            lines.Add((line + 1, row));
            line += note.Contains('\n') ? 2 : 1;
        }

        var read = new List<(long, double)>();
        foreach (var batch in RecordReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())), RecordKind.Telemetry, Loaded.Options))
            read.AddRange(Enumerable.Range(0, batch.Readings.Count).Select(i => (batch.Readings[i].Line, batch.Readings[i].Measurements[0].Value)));
        Assert.Equal(lines, read);
    });
}
