using System.Diagnostics;

namespace Holter.Benchmarks;

/// <summary>
/// Times the whole of holter analyze on a day and on ten days, beside gzip and gqrs, and on silence and noise.
/// </summary>
internal static class AnalysisSpeed
{
    private const int Runs = 5;
    private const double TargetShareOfGzip = 0.77;
    private const double TargetTenDaysOverOne = 11;
    private const long TargetDayMegabytes = 300;
    private const long TargetTenDaysMegabytes = 600;

    private static readonly int[] NoiseHours = [4, 40];

    /// <param name="database">The folder of the MIT-BIH Arrhythmia Database.</param>
    /// <param name="folder">Takes the joined records, which need 1 GB.</param>
    public static bool Run(string database, string folder)
    {
        Directory.CreateDirectory(folder);
        JoinedRecord.Write(database, folder, "day", hours: 24);
        JoinedRecord.Write(database, folder, "tendays", hours: 240);
        string holter = Path.Combine(AppContext.BaseDirectory, "holter.dll");

        Console.WriteLine($"Median of {Runs} runs            Seconds  Share of gzip  Peak MB");
        double? gzipSeconds = null;
        (double Seconds, long Megabytes) Row(string title, string program, params string[] arguments)
        {
            (double Seconds, long Megabytes)[] runs =
                [.. Enumerable.Range(0, Runs).Select(_ => Time(folder, program, arguments)).Order()];
            (double seconds, long megabytes) = (runs[Runs / 2].Seconds, runs.Max(run => run.Megabytes));
            gzipSeconds ??= seconds;
            Console.WriteLine($"{title,-26}{seconds,9:0.00}{seconds / gzipSeconds,15:0.00}{megabytes,9}");
            return (seconds, megabytes);
        }

        (double gzip, _) = Row("gzip -6, 24 h", "gzip", "-6", "-k", "-f", "day.dat");
        if (IsOnPath("gqrs"))
        {
            Row("gqrs, 24 h, one lead", "gqrs", "-r", "day");
        }

        var day = Row("holter analyze, 24 h", "dotnet", holter, "analyze", "day", "--out", ".");
        Row("  on one thread", "dotnet", holter, "analyze", "day", "--out", ".", "--threads", "1");
        var tenDays = Row("holter analyze, ten days", "dotnet", holter, "analyze", "tendays", "--out", ".");
        bool isLinear = true;
        foreach ((string name, int microvolts) in new[] { ("silence", 0), ("noise", 500) })
        {
            (double Seconds, long)[] rows = [.. NoiseHours.Select(hours => Row(
                $"{name}, {hours} h", "dotnet", holter, "analyze",
                WriteNoise(folder, hours, microvolts), "--out", "."))];
            isLinear &= rows[1].Seconds <= TargetTenDaysOverOne * rows[0].Seconds;
        }

        return isLinear
            && day.Seconds <= TargetShareOfGzip * gzip
            && day.Megabytes <= TargetDayMegabytes
            && tenDays.Seconds <= TargetTenDaysOverOne * day.Seconds
            && tenDays.Megabytes <= TargetTenDaysMegabytes;
    }

    /// <returns>The name of a record of two leads at 360 Hz.</returns>
    private static string WriteNoise(string folder, int hours, int microvolts)
    {
        var random = new Random(1);
        File.WriteAllText(Path.Combine(folder, "noise.hea"), "noise 2 360\nnoise.dat 16 1000\nnoise.dat 16 1000\n");
        using var file = new BinaryWriter(File.Create(Path.Combine(folder, "noise.dat")));
        for (int i = 0; i < 2 * 360 * 3600 * hours; i++)
        {
            file.Write((short)random.Next(-microvolts, microvolts));
        }

        return "noise";
    }

    private static bool IsOnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, program)));

    private static (double Seconds, long Megabytes) Time(string folder, string program, string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.BeginOutputReadLine();
        Task<string> errors = process.StandardError.ReadToEndAsync();

        // The system keeps the peak only while the process lives.
        long peak = 0;
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(25)))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
                break;
            }
        }

        return process.ExitCode == 0
            ? (watch.Elapsed.TotalSeconds, peak >> 20)
            : throw new InvalidOperationException($"{program} ended with status {process.ExitCode}: {errors.Result}");
    }
}
