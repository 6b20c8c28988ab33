using Holter.Signals;

namespace Holter.Training.Data;

/// <summary>A labelled record on disk.</summary>
/// <param name="Fold">The fold of cross-validation that holds its patient out.</param>
internal sealed record RecordFile(string Database, string Name, string Stem, int Fold)
{
    public double SampleRate => WfdbHeader.Read(Stem + WfdbHeader.Extension).SampleRate;

    public Recording Open() => Recordings.Open(Stem);

    public List<Annotation> Reference() => AnnotationFile.Read($"{Stem}.atr");
}

/// <summary>The development records, with every patient in one fold.</summary>
internal sealed class Corpus
{
    public const int Folds = 5;

    public Corpus(string folder)
    {
        Folder = folder;
        List<RecordFile> records = [];
        int patients = 0;
        foreach (string database in new[] { "mitdb", "svdb", "qtdb", "cpsc2021", "cudb", "vfdb" })
        {
            // In CPSC 2021, data_8_2 and data_8_3 are one patient.
            foreach (var patient in Names(database).GroupBy(name => name.Split('_').Take(2).Last()))
            {
                int fold = patients++ % Folds;
                records.AddRange(patient.Select(name => new RecordFile(database, name, Stem(database, name), fold)));
            }
        }

        Training = [.. records];

        // The noise stress records are two of the arrhythmia database's, with noise that training must not see.
        int FoldOfSource(string name) => Training.First(r => r.Database == "mitdb" && r.Name == name[..3]).Fold;
        records.AddRange(Names("nstdb")
            .Where(name => char.IsDigit(name[0]))
            .Select(name => new RecordFile("nstdb", name, Stem("nstdb", name), FoldOfSource(name))));
        All = records;
    }

    public string Folder { get; }

    public IReadOnlyList<RecordFile> Training { get; }

    public IReadOnlyList<RecordFile> All { get; }

    /// <summary>The long records that have beats and rhythms, and no signal.</summary>
    public IEnumerable<RecordFile> BeatsOnly => "afdb nsrdb".Split(' ').SelectMany(database =>
        Names(database).Select((name, i) => new RecordFile(database, name, Stem(database, name), i % Folds)));

    private string Stem(string database, string name) => Path.Combine(Folder, database, name);

    private IEnumerable<string> Names(string database) => Directory
        .GetFiles(Path.Combine(Folder, database), "*.atr")
        .Select(path => Path.GetFileNameWithoutExtension(path))
        .Order(StringComparer.Ordinal);
}
