using System.Globalization;
using Holter.Firmware;

namespace Holter.Link;

/// <summary>What this PC remembers of studies: their keys, and which were downloaded. A card cannot say.</summary>
internal sealed class Workstation(string folder)
{
    /// <summary>The folder that HOLTER_HOME names, or else Holter in the user's application data.</summary>
    public static Workstation Default => new(
        Environment.GetEnvironmentVariable("HOLTER_HOME") is { Length: > 0 } given ? given : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "Holter"));

    public string LibraryFolder => Path.Combine(folder, "library");

    /// <summary>A study id as people see it: 16 hexadecimal digits.</summary>
    public static string IdText(long studyId) => studyId.ToString("x16", CultureInfo.InvariantCulture);

    public void SaveKey(long studyId, byte[] key) => Save(studyId, "key", Convert.ToHexStringLower(key));

    public byte[]? KeyOf(long studyId) => Load(studyId, "key") is { Length: 2 * Protocol.KeyLength } text
        && text.All(char.IsAsciiHexDigit) ? Convert.FromHexString(text) : null;

    /// <summary>Notes that a study was downloaded and verified, up to the block with this fingerprint.</summary>
    public void SaveReceipt(long studyId, string fingerprint) => Save(studyId, "receipt", fingerprint);

    public bool HasReceipt(long studyId, string fingerprint) => Load(studyId, "receipt") == fingerprint;

    private string PathOf(long studyId, string kind) => Path.Combine(folder, "studies", $"{IdText(studyId)}.{kind}");

    private string? Load(long studyId, string kind) =>
        File.Exists(PathOf(studyId, kind)) ? File.ReadAllText(PathOf(studyId, kind)).Trim() : null;

    private void Save(long studyId, string kind, string text)
    {
        string path = PathOf(studyId, kind);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(path, options);
        writer.WriteLine(text);
    }
}
