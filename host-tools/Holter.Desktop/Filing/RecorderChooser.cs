using System.IO.Ports;
using Avalonia.Controls;
using Holter.Desktop.Widgets;

namespace Holter.Desktop.Filing;

/// <summary>A card in a card reader, or a recorder in its dock.</summary>
internal sealed class RecorderChooser : UserControl
{
    private readonly PathBox _card = new PathBox("Card's folder", "The card's drive or folder").WithFolders();
    private readonly PathBox _port = new("Dock's port", "Such as COM3 or /dev/ttyUSB0");
    private readonly ComboBox _way;

    public RecorderChooser()
    {
        // A dock is on USB, and never on one of Linux's built-in ports.
        _port.Path = Array.Find(SerialPort.GetPortNames(), name => !name.Contains("ttyS")) ?? "";
        _port.IsVisible = false;
        _way = Ui.Choice("Through", ["A card reader", "The dock"], changed: Chose);
        Content = Ui.Columns("150,*", 12, Ui.Field(_way), new Panel { Children = { _card, _port } });
    }

    public bool IsDock => _way.SelectedIndex == 1;

    /// <summary>The folder or the port.</summary>
    public string Path => IsDock ? _port.Path : _card.Path;

    public string? Problem() => Path.Length == 0 ? $"Name the {(IsDock ? "dock's port" : "card's folder")}."
        : !IsDock && !Directory.Exists(Path) ? "There is no such folder. Check that the card is in its reader."
        : null;

    private void Chose() => (_card.IsVisible, _port.IsVisible) = (!IsDock, IsDock);
}
