using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Templates;
using Avalonia.Input;
using Avalonia.Layout;
using Holter.Desktop.Widgets;
using Holter.Reports;
using Holter.Studies;

namespace Holter.Desktop.Filing;

/// <summary>The list of studies, beside the details of one.</summary>
internal sealed class LibraryPage : UserControl
{
    private const string Widths = "3*,2*,2*,130,100,80";

    private readonly Bench _bench;
    private readonly Shell _shell;
    private readonly Action<Study> _open;
    private readonly Predicate<long> _isOpening;
    private readonly TextBox _search = Ui.Box("Search", "Search by name, ID, date or indication");
    private readonly ListBox _list = new ListBox { Background = null }.Named("Studies");
    private readonly Border _side = new() { Background = Ui.Panel, Padding = new Thickness(16, 12), Width = 440 };
    private readonly TextBlock _nothing = Ui.Text("No study matches.", brush: Ui.Grey);
    private readonly Control _table;
    private readonly Control _welcome;
    private DetailsForm? _form;
    private Study? _chosen;
    private bool _isListing;

    public LibraryPage(Bench bench, Shell shell, Intake intake, Action<Study> open, Predicate<long> isOpening)
    {
        (_bench, _shell, _open, _isOpening) = (bench, shell, open, isOpening);
        _search.TextChanged += (_, _) => Reload(_chosen?.Id);
        _list.ItemTemplate = new FuncDataTemplate<Study?>((study, _) => study is null ? null : Row(study));
        _list.SelectionChanged += (_, _) => ShowDetails();
        _list.DoubleTapped += (_, _) => OpenChosen();
        _list.AddHandler(KeyDownEvent, OnListKey, handledEventsToo: true);
        (_search.Width, _search.HorizontalAlignment) = (320, HorizontalAlignment.Left);
        Control actions = Ui.Row(
            Ui.Button("Prepare recorder…", intake.Prepare, "Ready a recorder for a patient"),
            Ui.Button("Hook-up…", () => HookUpPanel.Show(bench, shell), "See the live leads and electrode contact"),
            Ui.Button("Import…", () => intake.Import(""), "Add a recording from a file"),
            Ui.Button("Download…", intake.Fetch, "Read a study from a card or the dock", isMain: true));
        Grid headings = Ui.Columns(Widths, 10, [.. "Patient,Patient ID,Study,Recorded,Length,Status".Split(',')
            .Select(heading => Ui.Text(heading, 12, brush: Ui.Grey))]);
        headings.Margin = new Thickness(12, 8);
        _nothing.HorizontalAlignment = HorizontalAlignment.Center;
        var rows = new Panel { Children = { _list, _nothing } };
        _table = Ui.Columns("*,Auto", 0, Ui.Rows("Auto,*", headings, rows), _side);
        _welcome = Welcome(intake);
        Content = Ui.Rows(
            "Auto,*",
            Ui.Bar(Ui.Columns("Auto,*,Auto", 24, Ui.Text("Studies", 18, bold: true), _search, actions), 9),
            new Panel { Children = { _table, _welcome } });
        Reload(null);
    }

    public void Flush() => _form?.Flush();

    public void Reload(long? chosen)
    {
        Flush();
        List(chosen);
        ShowDetails();
    }

    private static StackPanel Welcome(Intake intake)
    {
        StackPanel welcome = Ui.Column(
            14,
            Ui.Text("There are no studies yet", 22, bold: true),
            Ui.Paragraph("Download or import one, or look round with a synthetic patient.", Ui.Grey),
            Ui.Button("Open the demo study", intake.Demo, isMain: true));
        welcome.VerticalAlignment = VerticalAlignment.Center;
        welcome.Children.ToList().ForEach(child => child.HorizontalAlignment = HorizontalAlignment.Center);
        return welcome;
    }

    private static Grid Row(Study study)
    {
        Grid row = Ui.Columns(
            Widths,
            10,
            Ui.Text(study.Patient.Shown, bold: true),
            Ui.Text(study.Patient.Code),
            Ui.Text(study.Title),
            Ui.Text(study.Start?.ToString("yyyy-MM-dd HH:mm", null) ?? Wording.Absent),
            Ui.Text(study.Seconds is { } seconds ? Wording.Duration(seconds) : Wording.Absent),
            Ui.Text(DetailsForm.NameOf(study.Status), brush: study.Status == StudyStatus.New ? Ui.Accent : null));
        row.Height = 26;
        return row;
    }

    /// <summary>Fills the list, and leaves the form alone, as someone may be typing in it.</summary>
    private void List(long? chosen)
    {
        List<Study> all = _bench.Library.Studies();
        List<Study> shown = all.FindAll(study => study.Matches(_search.Text ?? ""));
        _isListing = true;
        _list.ItemsSource = shown;
        _list.SelectedItem = _chosen = shown.Find(study => study.Id == chosen) ?? shown.FirstOrDefault();
        _isListing = false;
        (_table.IsVisible, _welcome.IsVisible, _nothing.IsVisible) = (all.Count > 0, all.Count == 0, shown.Count == 0);
    }

    private void ShowDetails()
    {
        if (_isListing)
        {
            return;
        }

        long? id = (_list.SelectedItem as Study)?.Id;
        _chosen = null;
        Flush();
        (_chosen, _form, _side.Child) = (id is { } known ? _bench.Library.Find(known) : null, null, null);
        if (_chosen is not { } study)
        {
            return;
        }

        _form = new DetailsForm(_bench.Library, study, _ => Dispatcher.Post(() => List(_chosen?.Id)));
        Button review = Ui.Button("Review", OpenChosen, isMain: true);
        review.IsEnabled = study.Source is not null;
        Control buttons = Ui.Columns(
            "Auto,*,Auto", 6, review, new Panel(),
            Ui.Row(Ui.Button("Change patient…", ChangePatient), Ui.Button("Delete…", Delete)));
        string facts = study.Source is null
            ? $"Its recorder carries the study id {study.RecorderId}, and has not been downloaded."
            : $"Leads {study.Leads.Replace(",", ", ", StringComparison.Ordinal)}. Added {study.Added:yyyy-MM-dd}.";
        _side.Child = new ScrollViewer { Content = Ui.Column(12, buttons, Ui.Paragraph(facts, Ui.Grey), _form) };
    }

    private void OnListKey(object? sender, KeyEventArgs e)
    {
        if (e.Key == Key.Enter)
        {
            OpenChosen();
        }
    }

    private void OpenChosen()
    {
        if (_chosen is { } study)
        {
            _open(study);
        }
    }

    private async void ChangePatient()
    {
        Flush();
        var chooser = new PatientChooser(_bench.Library);
        if (_chosen?.Id is { } id && await _shell.Ask("Whose study is this?", chooser, "Change"))
        {
            _bench.Library.Save(_bench.Library.Find(id) with { Patient = chooser.Patient });
            Reload(id);
        }
    }

    private async void Delete()
    {
        Flush();
        if (_chosen is null || _isOpening(_chosen.Id))
        {
            _shell.Tell("Stop the study's analysis first.");
            return;
        }

        Study study = _bench.Library.Find(_chosen.Id);
        TextBlock question = Ui.Paragraph(
            $"Study {study.Title} of {study.Patient.Shown} will be deleted for good, with the library's copy of its "
            + "recording, its edits and its notes. This cannot be undone.");
        if (await _shell.Ask("Delete this study?", question, "Delete for good", isDangerous: true))
        {
            _bench.Library.Delete(study);
            Reload(null);
        }
    }
}
