using System.Text;

namespace Holter.Cli;

internal static class Program
{
    /// <summary>Windows' file dialogs and clipboard need a single-threaded apartment.</summary>
    [STAThread]
    private static int Main(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return CommandLine.Run(args, Console.Out, Console.Error);
    }
}
