using Holter.Signals;

namespace Holter.Studies;

/// <param name="Code">The clinic's own number for the patient.</param>
internal sealed record Patient(long Id, string Name, string Code = "", DateOnly? Born = null, string Sex = "")
{
    /// <summary>Not yet in the library.</summary>
    public static Patient New(string name) => new(0, name);

    /// <summary>A new patient, as far as a recording's file says who it is.</summary>
    public static Patient Of(Person? person) =>
        person is null ? New("") : new(0, person.Name, person.Code, person.Born, person.Sex);

    public string Shown => string.IsNullOrWhiteSpace(Name) ? "Unnamed patient" : Name;
}

/// <summary>The library holds these names.</summary>
internal enum StudyStatus
{
    Prepared,
    New,
    InReview,
    Reviewed,
    Signed,
}

/// <param name="Title">The name of its file, or its study id.</param>
internal sealed record Study(long Id, Patient Patient, string Title, DateTimeOffset Added, StudyStatus Status)
{
    public string Indication { get; init; } = "";

    public string Medication { get; init; } = "";

    /// <summary>A line for each entry. One that starts with a time is tied to the ECG.</summary>
    public string Diary { get; init; } = "";

    public string Conclusion { get; init; } = "";

    /// <summary>The study id that the recorder's card carries.</summary>
    public string? RecorderId { get; init; }

    /// <summary>With commas between.</summary>
    public string Leads { get; init; } = "";

    /// <summary>Its recording, from the library's folder. Null until that has been downloaded.</summary>
    public string? Source { get; init; }

    /// <summary>How that is read, if it is a file.</summary>
    public ReadOptions Reading { get; init; } = ReadOptions.None;

    public DateTimeOffset? Start { get; init; }

    public double? Seconds { get; init; }

    /// <summary>Whether it has every word of a search, whatever their case and accents.</summary>
    public bool Matches(string search)
    {
        string text = FieldText.Unaccented(
            $"{Patient.Name} {Patient.Code} {Patient.Born:yyyy-MM-dd} {Title} {RecorderId} "
            + $"{Start ?? Added:yyyy-MM-dd} {Indication} {Medication} {Conclusion}");
        return FieldText.Unaccented(search).Split(' ')
            .All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
    }
}
