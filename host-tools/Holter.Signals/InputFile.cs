namespace Holter.Signals;

/// <summary>Opens files for reading, and words the failures for the user.</summary>
internal static class InputFile
{
    /// <summary>Opens a file. <paramref name="adviceIfMissing"/> is the sentence that gives the way out.</summary>
    public static FileStream Open(string path, string adviceIfMissing)
    {
        try
        {
            // A spreadsheet that has the file open lets others read it only if they let it write.
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (!file.CanSeek)
            {
                file.Dispose();
                throw new InputException(path, "this is a pipe or a device. Save its content to a file first.");
            }

            return file;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, $"there is no such file. {adviceIfMissing}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string problem = Directory.Exists(path)
                ? $"this is a folder, not a file. {adviceIfMissing}"
                : $"the file cannot be opened. Check its name and permissions. ({error.Message})";
            throw new InputException(path, problem, error);
        }
    }
}
