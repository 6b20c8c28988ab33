using System.Globalization;
using System.Text.Json;
using Holter.Tests.Support;

namespace Holter.Tests.Formats;

/// <summary>Other people's readers, as a check on our own and on our writers.</summary>
internal static class OutsidePrograms
{
    private static readonly TimeSpan TimeOut = TimeSpan.FromMinutes(2);

    /// <summary>Each channel in its own units, as BioSig reads it, to six digits.</summary>
    public static float[][] BioSigSamples(string path, params string[] options)
    {
        using var folder = new TempFolder();
        BioSig([.. options, "-CSV", path, folder["samples.csv"]]);
        return Columns(File.ReadLines(folder["samples.csv"]).Skip(1), ',');
    }

    public static JsonElement BioSigHeader(string path)
    {
        string output = BioSig("-JSON", path);
        return JsonElement.Parse(output[output.IndexOf('{')..(output.LastIndexOf('}') + 1)]);
    }

    public static (double Onset, double Seconds, string Text)[] BioSigEvents(string path) =>
    [
        .. BioSigHeader(path).GetProperty("EVENT").EnumerateArray().Select(one => (
            one.GetProperty("POS").GetDouble(),
            one.GetProperty("DUR").GetDouble(),
            one.TryGetProperty("Description", out JsonElement text) ? text.ToString() : "")),
    ];

    /// <summary>Runs one of WFDB's programs on a record in a folder. No package has them, so CI skips too.</summary>
    public static string[] Wfdb(string program, string stem, params string[] options)
    {
        if (Find(program) is null)
        {
            Assert.Inconclusive($"Install the WFDB Software Package from PhysioNet, and put {program} on the PATH.");
        }

        // By default they look on PhysioNet's server for what is not here.
        string[] arguments = [$"WFDB={Path.GetDirectoryName(stem)}", program, "-r", Path.GetFileName(stem), .. options];
        (string output, string errors) = ChildProcess.Run("env", arguments, TimeOut);
        Assert.IsEmpty(errors);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>What is no number is a missing sample.</summary>
    public static float[][] Columns(IEnumerable<string> lines, char separator)
    {
        string[][] rows = [.. lines.Select(line => line.Split(separator))];
        return [.. rows[0].Select((_, column) => Array.ConvertAll(
            rows, row => float.TryParse(row[column], CultureInfo.InvariantCulture, out float x) ? x : float.NaN))];
    }

    private static string BioSig(params string[] arguments)
    {
        if (Find("save2gdf") is not { } program)
        {
            Prerequisite.Missing("Install BioSig's save2gdf. On Debian: apt install biosig-tools");
            return "";
        }

        return ChildProcess.Run(program, arguments, TimeOut).Output;
    }

    private static string? Find(string program) => Environment.GetEnvironmentVariable("PATH")
        ?.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
}
