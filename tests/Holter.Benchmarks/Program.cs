using Holter.Benchmarks;
using Holter.Cli;

switch (args)
{
    case ["replay", string record]:
        return ReplaySpeed.Run(record) ? 0 : 1;
    case ["analysis", string database, string folder]:
        return AnalysisSpeed.Run(database, folder) ? 0 : 1;
    case ["review", string database, string folder]:
        return ReviewSpeed.Run(database, folder) ? 0 : 1;
    case ["review-import", string home, string input]:
        ReviewCommand.CompileAhead(home);
        ReviewSpeed.Import(home, input);
        return 0;
    case ["review-time", string home, string name]:
        ReviewCommand.CompileAhead(home);
        return ReviewSpeed.Time(home, name) ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: replay RECORD | analysis MITDB_DIR WORK_DIR | review MITDB_DIR WORK_DIR");
        return 2;
}
