using Avalonia.Controls;
using Holter.Desktop.Widgets;
using Holter.Signals;
using Holter.Studies;

namespace Holter.Desktop.Filing;

/// <summary>Which recording to import, whose it is, and what its file does not say.</summary>
internal sealed class ImportForm : UserControl
{
    private readonly PathBox _file =
        new PathBox("Recording", "A WFDB, EDF, BDF, ISHNE or CSV file, or a study folder").WithFiles().WithFolders();

    private readonly TextBox _rate = Ui.Box("Rate", "Samples a second");
    private readonly TextBox _units = Ui.Box("Units", "V, mV or uV");
    private readonly TextBox _leads = Ui.Box("Leads", "As in II,V5");
    private readonly TextBlock _refusal = Ui.Paragraph(brush: Ui.Danger).Named("Refusal");
    private readonly PatientChooser _patient;

    public ImportForm(Library library, string path)
    {
        (_patient, _file.Path, _refusal.IsVisible) = (new PatientChooser(library), path, false);
        Content = Ui.Column(
            12, _file, _patient, Ui.Paragraph("Only if the file does not say:", Ui.Grey),
            Ui.Columns("*,*,*", 12, Ui.Field(_rate), Ui.Field(_units), Ui.Field(_leads)), _refusal);
    }

    public string Path => _file.Path;

    public Patient Patient => _patient.Patient;

    public ReadOptions Options => ReadOptions.Parse(_rate.Text, _units.Text, _leads.Text);

    /// <summary>A reader's message names the command line's options, which are this form's boxes.</summary>
    public static string InItsWords(string message) =>
        message.Replace("--rate", "Rate").Replace("--units", "Units").Replace("--leads", "Leads");

    public void ShowRefusal(string message) => (_refusal.Text, _refusal.IsVisible) = (InItsWords(message), true);

    public string? Problem()
    {
        try
        {
            _ = Options;
            return Path.Length == 0 ? "Name a file or a study folder." : null;
        }
        catch (FormatException problem)
        {
            return InItsWords(problem.Message);
        }
    }
}
