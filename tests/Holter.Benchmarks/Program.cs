using Holter.Benchmarks;

switch (args)
{
    case ["replay", string record]:
        return ReplaySpeed.Run(record) ? 0 : 1;
    case ["analysis", string database, string folder]:
        return AnalysisSpeed.Run(database, folder) ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: replay RECORD | analysis MITDB_DIR WORK_DIR");
        return 2;
}
