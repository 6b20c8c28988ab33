using System.Runtime.InteropServices;
using Holter.Analysis;
using Holter.Studies.Editing;

namespace Holter.Studies.Storage;

/// <summary>A study's edits. Each change is on the disk when it returns. An undone edit stays in the log.</summary>
internal sealed class EditLog(Database database, long study)
{
    private readonly Stack<(long Id, Edit Edit)> _undone = [];
    private readonly List<(long Id, Edit Edit)> _made = database.Query(
        "SELECT id, kind, seconds, label, target, text FROM edits WHERE study = $1 AND NOT undone ORDER BY id",
        row => (row.GetInt64(0), new Edit(
            Enum.Parse<EditKind>(row.GetString(1)), MemoryMarshal.Cast<byte, double>((byte[])row[2]).ToArray())
        {
            Label = Enum.Parse<BeatLabel>(row.GetString(3)),
            Target = row[4] as double?,
            Text = row.GetString(5),
        }),
        study);

    /// <summary>Those in force, in order.</summary>
    public IReadOnlyList<Edit> Edits => _made.ConvertAll(entry => entry.Edit);

    public Edit? Last => _made.Count > 0 ? _made[^1].Edit : null;

    public Edit? LastUndone => _undone.Count > 0 ? _undone.Peek().Edit : null;

    public void Add(Edit edit)
    {
        long id = database.Query(
            """
            INSERT INTO edits (study, made, kind, label, target, text, seconds) VALUES ($1, $2, $3, $4, $5, $6, $7)
            RETURNING id
            """,
            row => row.GetInt64(0),
            study, DateTimeOffset.Now, edit.Kind.ToString(), edit.Label.ToString(), edit.Target, edit.Text,
            MemoryMarshal.AsBytes(edit.Seconds.AsSpan()).ToArray())[0];
        _made.Add((id, edit));
        _undone.Clear();
    }

    public void Undo()
    {
        database.Run("UPDATE edits SET undone = 1 WHERE id = $1", _made[^1].Id);
        _undone.Push(_made[^1]);
        _made.RemoveAt(_made.Count - 1);
    }

    public void Redo()
    {
        database.Run("UPDATE edits SET undone = 0 WHERE id = $1", _undone.Peek().Id);
        _made.Add(_undone.Pop());
    }
}
