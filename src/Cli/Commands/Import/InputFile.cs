using Survival.Core.Records;
using Survival.Ingest;

namespace Survival.Cli.Commands.Import;

/// <summary>One file of records, and what came of reading it.</summary>
internal sealed class InputFile(string path, RecordKind kind) : IDisposable
{
    private readonly HashSet<string> _told = [];
    private ReadOptions? _options;
    private Stream? _stream;

    public string Path => path;

    public RecordKind Kind => kind;

    /// <summary>Its weight in the progress bar.</summary>
    public double Size { get; } = 1 + (File.Exists(path) ? new FileInfo(path).Length : 0);

    /// <summary>Reads a file that is not a table or JSON records of ours.</summary>
    public Func<Stream, ReadOptions, IEnumerable<RecordBatch>>? Format { get; set; }

    /// <summary>Null while the file is closed, or if it has a <see cref="Format"/>.</summary>
    public RecordReader? Reader { get; private set; }

    public IReadOnlyList<string> Columns { get; private set; } = [];

    public bool IsFeed { get; private set; }

    public bool HasUsableRow { get; private set; }

    /// <summary>Whether it had a row or a cell that could not be read.</summary>
    public bool HasRejection { get; private set; }

    public void Open(ReadOptions options)
    {
        // A file that is opened again says nothing twice.
        _options ??= options with { Notice = text => (_told.Add(text) ? options.Notice : null)?.Invoke(text) };
        _stream = InputFiles.Open(path);
        Reader = Format is null ? new RecordReader(_stream, kind, _options) : null;
        (Columns, IsFeed) = (Reader?.Layout?.Table.Columns ?? [], Reader?.IsFeed ?? false);
    }

    public IEnumerable<RecordBatch> Batches()
    {
        if (_stream is null)
            Open(_options!);
        foreach (var batch in Reader?.Batches() ?? Format!(_stream!, _options!))
        {
            HasUsableRow |= batch.Count > batch.Rejections.Count;
            HasRejection |= batch.Rejections.Count > 0;
            yield return batch;
        }
    }

    public void Dispose()
    {
        Reader?.Dispose();
        _stream?.Dispose();
        (Reader, _stream) = (null, null);
    }
}
