using System.CommandLine;
using Holter.Signals;

namespace Holter.Cli;

/// <summary>What a job has to say of one input.</summary>
/// <param name="Damage">A warning that parts of the input were left out.</param>
internal sealed record Outcome(string Text, string? Damage = null, bool Failed = false);

/// <summary>Runs a job on each input, on all cores. One bad input does not stop the others.</summary>
internal static class Batch
{
    /// <param name="report">Takes the share of this input that is done, from any thread.</param>
    public delegate Outcome Job(string input, string name, Action<double> report);

    /// <param name="job">Takes the input and the name for its output files, and returns what to print.</param>
    public static int Run(string[] inputs, InvocationConfiguration console, Func<string, string, string> job) =>
        Run(inputs, console, Environment.ProcessorCount, "Working", (input, name, _) => new Outcome(job(input, name)));

    /// <summary>Prints the outcomes in the inputs' order. A failure outweighs damage in the exit status.</summary>
    /// <param name="atOnce">The most inputs to work on at one time.</param>
    /// <param name="activity">Stands before the percentage on a terminal.</param>
    public static int Run(string[] inputs, InvocationConfiguration console, int atOnce, string activity, Job job)
    {
        List<string> names = Names(inputs, console.Error);
        var outcomes = new Outcome?[inputs.Length];
        double[] shares = new double[inputs.Length];
        (int taken, int printed, int status, double done) = (-1, 0, ExitStatus.Done, 0);
        using var progress = new TerminalProgress(console.Error, activity);

        void Report(int i, double share)
        {
            lock (outcomes)
            {
                done += Math.Max(0, share - shares[i]);
                shares[i] = Math.Max(share, shares[i]);
                progress.Report(done / inputs.Length);
            }
        }

        void Finish(int i, Outcome outcome)
        {
            lock (outcomes)
            {
                outcomes[i] = outcome;
                for (; printed < outcomes.Length && outcomes[printed] is { } next; printed++)
                {
                    progress.Clear();
                    status = Print(next, console, status);
                }

                Report(i, 1);
            }
        }

        void Work()
        {
            while (Interlocked.Increment(ref taken) is int i && i < inputs.Length)
            {
                Finish(i, Try(job, inputs[i], names[i], share => Report(i, share)));
            }
        }

        var helpers = new Task[Math.Min(atOnce, inputs.Length) - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Work);
        }

        Work();
        Array.ForEach(helpers, helper => helper.GetAwaiter().GetResult());
        return status;
    }

    private static Outcome Try(Job job, string input, string name, Action<double> report)
    {
        try
        {
            return job(input, name, report);
        }
        catch (Exception failure) when (CommandLine.IsUsersToMend(failure))
        {
            return new Outcome($"error: {failure.Message}", Failed: true);
        }
    }

    private static int Print(Outcome outcome, InvocationConfiguration console, int status)
    {
        (outcome.Failed ? console.Error : console.Output).WriteLine(outcome.Text);
        if (outcome.Damage is not null)
        {
            console.Error.WriteLine($"warning: {outcome.Damage}");
        }

        return outcome.Failed || status == ExitStatus.Failed ? ExitStatus.Failed
            : outcome.Damage is not null ? ExitStatus.Damaged : status;
    }

    /// <summary>Where two inputs share a name, the later gets a number, so that neither's output is lost.</summary>
    private static List<string> Names(string[] inputs, TextWriter error)
    {
        List<string> names = [.. inputs.Select(Recordings.NameOf)];
        var reserved = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < names.Count; i++)
        {
            string name = names[i];
            if (!seen.Add(name))
            {
                names[i] = Enumerable.Range(2, inputs.Length + 1).Select(n => $"{name}-{n}").First(reserved.Add);
                error.WriteLine($"warning: another input is called {name} too, so {inputs[i]} becomes {names[i]}.");
            }
        }

        return names;
    }
}
