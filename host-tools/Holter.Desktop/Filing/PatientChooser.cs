using Avalonia.Controls;
using Holter.Desktop.Widgets;
using Holter.Studies;

namespace Holter.Desktop.Filing;

/// <summary>A new patient's name, or a patient who is in the library.</summary>
internal sealed class PatientChooser : UserControl
{
    private readonly List<Patient> _known;
    private readonly TextBox _name = Ui.Box("Patient's name");
    private readonly ComboBox _choice;

    public PatientChooser(Library library)
    {
        _known = library.Patients();
        var names = _known.Select(patient => $"{patient.Shown}  {patient.Code}  {patient.Born:yyyy-MM-dd}");
        _choice = Ui.Choice("Patient", names.Prepend("A new patient"), changed: Chose);
        Content = Ui.Columns("*,*", 12, Ui.Field(_choice), Ui.Field(_name));
    }

    public Patient Patient =>
        _choice.SelectedIndex > 0 ? _known[_choice.SelectedIndex - 1] : Patient.New(_name.Text?.Trim() ?? "");

    private void Chose() =>
        (_name.IsEnabled, _name.Text) = _choice.SelectedIndex > 0 ? (false, Patient.Name) : (true, "");
}
