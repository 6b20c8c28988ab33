using System.CommandLine;
using System.Globalization;
using System.IO.Ports;
using Holter.Firmware;
using Holter.Link;
using Holter.Link.Dock;
using Holter.Link.Preparing;

namespace Holter.Cli;

/// <summary>holter prepare: readies a card or a docked recorder for a new study.</summary>
internal sealed class PrepareCommand
{
    private readonly Option<string> _card = new("--card")
    {
        Description = "The card, in a card reader.",
        HelpName = "DIR",
    };

    private readonly Option<string> _port = new("--port")
    {
        Description = "The dock's serial port. This also sets the recorder's clock.",
        HelpName = "NAME",
    };

    private readonly Option<bool> _force = new("--force")
    {
        Description = "Erase the card's study even if this PC has not downloaded it.",
    };

    private readonly ProtocolOptions _protocol = new();

    public static Command Create()
    {
        var prepare = new PrepareCommand();
        var command = new Command("prepare", "Ready a card, or a docked recorder, for a new study.")
        {
            prepare._card, prepare._port, prepare._force,
        };
        prepare._protocol.AddTo(command);
        command.SetAction(prepare.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        TextWriter error = parsed.InvocationConfiguration.Error;
        Protocol protocol = _protocol.In(parsed);
        string? card = parsed.GetValue(_card);
        string? port = parsed.GetValue(_port);
        string? problem = (card is null) == (port is null) || string.IsNullOrWhiteSpace(card ?? port)
            ? "Give either --card DIR or --port NAME."
            : HookUp.Problem(protocol);
        if (problem is not null)
        {
            return CommandLine.WrongUsage(error, "prepare", problem);
        }

        using SerialPort? serial = port is null ? null : DockPort.Open(port);
        IHookUpTarget target = serial is null
            ? new CardTarget(card!)
            : new DockTarget(new DockClient(serial.BaseStream, port!));
        try
        {
            HookUp.Prepare(target, protocol, Workstation.Default, parsed.GetValue(_force));
        }
        catch (StudyInTheWayException refusal)
        {
            error.WriteLine($"error: {refusal.Message} Run 'holter download' first, or add --force to erase it.");
            return ExitStatus.Failed;
        }

        Print(protocol, target, parsed.InvocationConfiguration.Output);
        return ExitStatus.Done;
    }

    private static void Print(Protocol protocol, IHookUpTarget target, TextWriter output)
    {
        DateTimeOffset local = DateTimeOffset.FromUnixTimeMilliseconds(protocol.PreparedUtcMilliseconds)
            .ToOffset(TimeSpan.FromMinutes(protocol.UtcOffsetMinutes));
        string kept = protocol.KeepAll ? "all signal" : "events";
        output.WriteLine($"Study     {Workstation.IdText(protocol.StudyId)}");
        output.WriteLine($"Key       {Convert.ToHexStringLower(protocol.Key)}");
        output.WriteLine($"Records   {string.Join(", ", protocol.Leads)} for "
            + $"{ProtocolOptions.DurationText(protocol.DurationSeconds)}, keeping {kept}");
        output.WriteLine($"Prepared  {local:yyyy-MM-dd HH:mm:ss zzz} {protocol.TimeZone}".TrimEnd());
        output.WriteLine(target is DockTarget dock
            ? string.Create(CultureInfo.InvariantCulture, $"Recorder  clock set, battery {dock.BatteryMillivolts} mV")
            : "Recorder  clock not set: only the dock can do that");
    }
}
