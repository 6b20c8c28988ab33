using Holter.Signals;
using Microsoft.Data.Sqlite;

namespace Holter.Studies.Storage;

/// <summary>The library's SQLite file. Each call has its own connection, so any thread may make it.</summary>
/// <remarks>A call that returns is on the disk. One that is cut short leaves no trace.</remarks>
internal sealed class Database
{
    public const int Version = 1;

    /// <summary>"HOLT".</summary>
    private const int ApplicationId = 0x484F4C54;

    private const string Schema = """
        CREATE TABLE patients (
            id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, code TEXT NOT NULL, born TEXT, sex TEXT NOT NULL);
        CREATE TABLE studies (
            id INTEGER PRIMARY KEY AUTOINCREMENT, patient INTEGER NOT NULL REFERENCES patients, title TEXT NOT NULL,
            added TEXT NOT NULL, status TEXT NOT NULL, indication TEXT NOT NULL DEFAULT '',
            medication TEXT NOT NULL DEFAULT '', diary TEXT NOT NULL DEFAULT '', conclusion TEXT NOT NULL DEFAULT '',
            recorder_id TEXT, leads TEXT NOT NULL, source TEXT, start TEXT, seconds REAL, read_rate REAL,
            read_units TEXT, read_leads TEXT);
        CREATE TABLE analyses (study INTEGER PRIMARY KEY REFERENCES studies ON DELETE CASCADE, data BLOB NOT NULL);
        CREATE TABLE edits (
            id INTEGER PRIMARY KEY AUTOINCREMENT, study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
            made TEXT NOT NULL, kind TEXT NOT NULL, label TEXT NOT NULL, target REAL, text TEXT NOT NULL,
            undone INTEGER NOT NULL DEFAULT 0, seconds BLOB NOT NULL);
        CREATE INDEX edits_of_study ON edits (study);
        """;

    private readonly string _path;

    /// <exception cref="InputException">The file is not a library, or is of a newer release.</exception>
    public Database(string path)
    {
        _path = path;
        (long version, long application, long tables) = Query(
            "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id",
            row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)))[0];
        if (tables == 0 && version == 0)
        {
            Run($"BEGIN; {Schema} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; COMMIT");
        }
        else if (application != ApplicationId)
        {
            throw new InputException(path, "this is another program's database. Keep the library elsewhere.");
        }
        else if (version > Version)
        {
            throw new InputException(
                path,
                $"a newer release made this library: its version is {version}, and this program knows {Version}. "
                + "Update the program. Nothing has been changed.");
        }
    }

    /// <param name="values">For $1, $2 and so on.</param>
    public void Run(string sql, params object?[] values) => Query(sql, _ => 0, values);

    /// <inheritdoc cref="Run"/>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        try
        {
            var settings =
                new SqliteConnectionStringBuilder { DataSource = _path, Pooling = false, ForeignKeys = true };
            using var connection = new SqliteConnection(settings.ToString());
            connection.Open();
            using SqliteCommand command = connection.CreateCommand();
            command.CommandText = $"PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON; {sql}";
            for (int i = 0; i < values.Length; i++)
            {
                command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
            }

            // The first result is the pragma's.
            using SqliteDataReader rows = command.ExecuteReader();
            List<T> found = [];
            while (rows.NextResult())
            {
                while (rows.Read())
                {
                    found.Add(read(rows));
                }
            }

            return found;
        }
        catch (SqliteException failure)
        {
            string problem = "the library cannot be used. Check the disk's room and your rights, or restore a backup. "
                + $"({failure.Message})";
            throw new InputException(_path, problem, failure);
        }
    }
}
