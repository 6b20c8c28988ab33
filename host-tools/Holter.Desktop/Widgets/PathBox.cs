using Avalonia.Controls;
using Avalonia.Platform.Storage;

namespace Holter.Desktop.Widgets;

/// <summary>A path that may be typed, or picked with the system's dialogs.</summary>
internal sealed class PathBox : UserControl
{
    private readonly TextBox _box;
    private readonly StackPanel _buttons = Ui.Row();

    public PathBox(string name, string hint)
    {
        _box = Ui.Box(name, hint);
        Content = Ui.Field(Ui.Columns("*,Auto", 6, _box, _buttons), name);
    }

    /// <summary>Without the quotes that a file manager's "copy as path" adds.</summary>
    public string Path
    {
        get => (_box.Text ?? "").Trim().Trim('"');
        set => _box.Text = value;
    }

    public PathBox WithFiles() => With("File…", async system => await system.OpenFilePickerAsync(new()));

    public PathBox WithFolders() => With("Folder…", async system => await system.OpenFolderPickerAsync(new()));

    public PathBox WithSaving() => With("Choose…", async system =>
        await system.SaveFilePickerAsync(new() { SuggestedFileName = System.IO.Path.GetFileName(Path) }) is { } file
            ? [file]
            : []);

    private PathBox With(string words, Func<IStorageProvider, Task<IReadOnlyList<IStorageItem>>> pick)
    {
        _buttons.Children.Add(Ui.Button(words, async () =>
        {
            if (TopLevel.GetTopLevel(this) is { } window && await pick(window.StorageProvider) is [var item, ..])
            {
                Path = item.TryGetLocalPath() ?? Path;
            }
        }));
        return this;
    }
}
