using System.CommandLine;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Ingest.Records;

namespace Survival.Cli.Commands.Import;

/// <summary>The files of one command, in the order in which they are to be applied: assets, maintenance, telemetry.</summary>
internal sealed class InputSet : IDisposable
{
    private const int MostKeptOpen = 32;
    private readonly FileMapping _mapping;

    public InputSet(ParseResult parsed)
    {
        _mapping = ReadingOptions.Mapping(parsed);
        (RecordKind Kind, Option<string[]> Flag)[] flags =
            [(RecordKind.Assets, ReadingOptions.Assets), (RecordKind.Maintenance, ReadingOptions.Maintenance),
                (RecordKind.Telemetry, ReadingOptions.Telemetry)];
        Files = [.. flags.SelectMany(flag => InputFiles.Expand(parsed.GetValue(flag.Flag)).Select(path => new InputFile(path, flag.Kind)))];
        if (Files.Count(file => file.Path == InputFiles.StandardInput) > 1)
            throw new UsageException("Standard input can be read only once.");

        // Any other word names a signal or an attribute.
        CheckFields("--map", _mapping.Map.Keys, Files.Any(file => file.Kind != RecordKind.Maintenance));
        CheckFields("--set", _mapping.Set.Keys, Files.Any(file => file.Kind == RecordKind.Assets));
        if (_mapping.Set.FirstOrDefault(pair =>
            Vocabulary.Field(pair.Key) is Vocabulary.Time or Vocabulary.Date or Vocabulary.Zone or Vocabulary.Value
            or Vocabulary.Meter or Vocabulary.Id or Vocabulary.InService).Key is { } varying)
        {
            throw new UsageException($"--set cannot give every row one {varying}. Name its column with --map {varying}=COLUMN.");
        }
    }

    public List<InputFile> Files { get; }

    /// <summary>Finds every file's columns, so that a mistake in the last is known before the first is stored.</summary>
    public void Open(Func<InputFile, ReadOptions> optionsFor)
    {
        var unseen = _mapping.Map.Values.ToHashSet();
        foreach (var file in Files)
        {
            file.Open(optionsFor(file));
            unseen.RemoveWhere(column => file.Reader?.Layout is not { } layout || layout.Table.Find(column) >= 0);
            if (Files.Count > MostKeptOpen && File.Exists(file.Path))
                file.Dispose();
        }

        if (Files.Count > 0 && unseen.Count > 0)
        {
            var columns = Files.SelectMany(file => file.Columns).Distinct().ToList();
            throw new InputException(
                $"--map names the column '{unseen.First()}', which no file has. Did you mean '{Spelling.Nearest(unseen.First(), columns)}'? " +
                $"The columns are {Spelling.List(columns, 30)}.");
        }
    }

    public IEnumerable<RecordBatch> Batches(IProgress<WorkProgress> progress)
    {
        var (total, done) = (Files.Sum(file => file.Size), 0.0);
        foreach (var file in Files)
        {
            var step = $"Reading {InputFiles.NameOf(file.Path)}";
            foreach (var batch in file.Batches())
            {
                progress.Report(new WorkProgress(step, (done + (file.Size * (file.Reader?.Share ?? 0))) / total));
                yield return batch;
            }

            done += file.Size;
            file.Dispose();
        }
    }

    /// <summary>Call it once the files have been read.</summary>
    public void RequireUsableRows()
    {
        if (Files.Where(file => !file.HasUsableRow).Select(file => InputFiles.NameOf(file.Path)).ToList() is [_, ..] useless)
            throw new InputException($"There is no usable row in {Spelling.List(useless)}.");
    }

    public void Dispose() => Files.ForEach(file => file.Dispose());

    private static void CheckFields(string flag, IEnumerable<string> keys, bool allowsOthers)
    {
        var fields = Enum.GetValues<RecordKind>().SelectMany(Vocabulary.Fields).Distinct().ToList();
        if (!allowsOthers && keys.FirstOrDefault(key => Vocabulary.Field(key) is null) is { } unknown)
            throw new UsageException(
                $"{flag}: '{unknown}' is not a field. The field comes first, as in asset=machineID. The fields are {string.Join(", ", fields)}.");
    }
}
