using System.Text.RegularExpressions;
using Holter.Cli;
using Holter.Tests.Dock;
using Holter.Tests.Support;

namespace Holter.Tests.Cli;

[TestClass]
internal sealed class HelpTests
{
    [TestMethod]
    public void EveryCommandHasExamplesThatUseOnlyItsOwnOptions()
    {
        string[] commands =
            [.. Regex.Matches(HolterRun.Of().Output.Split("Commands:")[1].Split("Examples:")[0], "(?m)^  ([a-z]+)")
            .Select(match => match.Groups[1].Value)];

        CollectionAssert.AreEquivalent(commands, HelpExamples.All.Select(one => one.Split(' ')[0]).Distinct().ToList());
        foreach (string[] words in HelpExamples.All.Select(example => example.Split(' ')))
        {
            HolterRun help = HolterRun.Of(words[0], "--help");
            string[] parts = help.Output.Split("Examples:");

            Assert.AreEqual((0, ""), (help.Status, help.Error));
            Assert.Contains($"holter {string.Join(' ', words)}", parts[1]);
            Assert.IsEmpty(words.Where(word => word.StartsWith('-') && !parts[0].Contains($"  {word} ")));
        }
    }

    [TestMethod]
    public void TheVersionIsShown()
    {
        // In this process it would be the test runner's.
        using var home = new TempFolder();

        HolterRun run = HolterProcess.Run(home.Path, "--version");

        Assert.AreEqual(0, run.Status);
        Assert.StartsWith(typeof(CommandLine).Assembly.GetName().Version!.ToString(3), run.Output);
    }
}
