namespace Holter.Signals;

/// <summary>Where the PhysioNet databases are kept, for the tests and for 'holter data'.</summary>
internal static class DataFolder
{
    public const string Variable = "HOLTER_DATA";

    /// <summary>The checkout that a folder is in, or null.</summary>
    public static string? CheckoutOf(string folder) => File.Exists(Path.Combine(folder, "RecorderFirmware.sln"))
        ? folder
        : Path.GetDirectoryName(folder) is { } parent ? CheckoutOf(parent) : null;

    /// <summary>What the variable names, or else ../shared/ecg from the checkout. Null if there is neither.</summary>
    public static string? Find(string workingFolder)
    {
        string? checkout = CheckoutOf(workingFolder);
        return Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given
            ? Path.GetFullPath(given, checkout ?? workingFolder)
            : checkout is null ? null : Path.GetFullPath(Path.Combine("..", "shared", "ecg"), checkout);
    }
}
