using System.Globalization;
using Avalonia.Controls;
using Avalonia.Threading;
using Holter.Desktop.Widgets;
using Holter.Studies;

namespace Holter.Desktop.Filing;

/// <summary>What people write of a patient and a study. It saves itself a moment after each change.</summary>
internal sealed class DetailsForm : UserControl
{
    private const string DateFormat = "yyyy-MM-dd";

    private readonly Library _library;
    private readonly Action<Study> _saved;
    private readonly DispatcherTimer _timer = new() { Interval = TimeSpan.FromMilliseconds(400) };
    private readonly TextBox _name = Ui.Box("Name");
    private readonly TextBox _code = Ui.Box("Patient ID");
    private readonly TextBox _born = Ui.Box("Born", "YYYY-MM-DD");
    private readonly TextBox _sex = Ui.Box("Sex");
    private readonly TextBox _indication = Ui.Box("Indication", lines: 2);
    private readonly TextBox _medication = Ui.Box("Medication", lines: 2);
    private readonly TextBox _diary = Ui.Box("Diary", "A line for each entry, such as: 14:30 dizzy on the stairs", 3);
    private readonly TextBox _conclusion = Ui.Box("Conclusion", lines: 3);
    private readonly TextBlock _problem = Ui.Paragraph("Write the date of birth as YYYY-MM-DD.", Ui.Danger);
    private readonly ComboBox _status;
    private Study _study;

    /// <param name="isWide">It has room for two columns.</param>
    public DetailsForm(Library library, Study study, Action<Study> saved, bool isWide = false)
    {
        (_library, _study, _saved) = (library, study, saved);
        (_name.Text, _code.Text, _sex.Text) = (study.Patient.Name, study.Patient.Code, study.Patient.Sex);
        _born.Text = study.Patient.Born?.ToString(DateFormat, CultureInfo.InvariantCulture);
        (_indication.Text, _medication.Text) = (study.Indication, study.Medication);
        (_diary.Text, _conclusion.Text, _problem.IsVisible) = (study.Diary, study.Conclusion, false);
        _status = Ui.Choice("Status", Enum.GetValues<StudyStatus>().Select(NameOf), (int)study.Status, Flush);
        _status.IsEnabled = study.Source is not null;
        _timer.Tick += (_, _) => Flush();
        foreach (TextBox box in new[] { _name, _code, _born, _sex, _indication, _medication, _diary, _conclusion })
        {
            box.TextChanged += (_, _) => _timer.Start();
            box.LostFocus += (_, _) => Flush();
        }

        Control[] patient =
        [
            Ui.Columns("2*,*", 10, Ui.Field(_name), Ui.Field(_code)),
            Ui.Columns("*,*,*", 10, Ui.Field(_born), Ui.Field(_sex), Ui.Field(_status)),
            _problem,
            Ui.Field(_indication),
        ];
        Control[] notes = [Ui.Field(_medication), Ui.Field(_diary), Ui.Field(_conclusion)];
        Content = isWide
            ? Ui.Columns("*,*", 16, Ui.Column(8, [.. patient, notes[0]]), Ui.Column(8, notes[1..]))
            : Ui.Column(8, [.. patient, .. notes]);
    }

    public static string NameOf(StudyStatus status) => status switch
    {
        StudyStatus.New => "To review",
        StudyStatus.InReview => "In review",
        _ => status.ToString(),
    };

    /// <summary>Saves now whatever has changed.</summary>
    public void Flush()
    {
        _timer.Stop();
        string date = _born.Text?.Trim() ?? "";
        bool isDate = DateOnly.TryParseExact(date, "yyyy-M-d", out DateOnly born);
        _problem.IsVisible = !isDate && date.Length > 0 && !_born.IsFocused;
        Study written = _study with
        {
            Patient = _study.Patient with
            {
                Name = _name.Text ?? "",
                Code = _code.Text ?? "",
                Born = isDate ? born : date.Length == 0 ? null : _study.Patient.Born,
                Sex = _sex.Text ?? "",
            },
            Status = (StudyStatus)_status.SelectedIndex,
            Indication = _indication.Text ?? "",
            Medication = _medication.Text ?? "",
            Diary = _diary.Text ?? "",
            Conclusion = _conclusion.Text ?? "",
        };
        if (written != _study)
        {
            _library.Save(written);
            _saved(_study = written);
        }
    }
}
