namespace Holter.Signals;

/// <summary>Opens a recording that the user names.</summary>
internal static class Recordings
{
    /// <summary>Opens a WFDB record, named with or without ".hea".</summary>
    /// <exception cref="InputException">The record is missing, damaged, or of a kind that is not supported.</exception>
    public static Recording Open(string input) => new WfdbRecording(WfdbHeader.Read(HeaderPathOf(input)));

    /// <summary>The input's name without folder or ending, which its output files take.</summary>
    public static string NameOf(string input)
    {
        if (Directory.Exists(input) && !File.Exists(input + WfdbHeader.Extension))
        {
            return FolderNameOf(input);
        }

        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(input));
        return IsHeader(name) ? name[..^WfdbHeader.Extension.Length] : name;
    }

    /// <summary>An ending is letters, as in "demo.study". A number or a date after a dot tells studies apart.</summary>
    private static string FolderNameOf(string folder)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        int dot = name.LastIndexOf('.');
        return dot > 0 && name[(dot + 1)..].All(char.IsAsciiLetter) ? name[..dot] : name;
    }

    private static bool IsHeader(string path) =>
        path.EndsWith(WfdbHeader.Extension, StringComparison.OrdinalIgnoreCase);

    private static string HeaderPathOf(string input)
    {
        string header = IsHeader(input) ? input : input + WfdbHeader.Extension;
        if (File.Exists(header))
        {
            return header;
        }

        if (Directory.Exists(input))
        {
            throw new InputException(input, "this is a folder. Name a record's .hea file inside it.");
        }

        if (File.Exists(input))
        {
            throw new InputException(input, "this is not a WFDB header. Name the record's .hea file.");
        }

        throw new InputException(header, "there is no such file. Check the record's name and folder.");
    }
}
