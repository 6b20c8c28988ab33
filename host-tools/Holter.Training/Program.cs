using System.CommandLine;
using Holter.Training.Device;
using Holter.Training.Offline;
using Holter.Training.Waves;

var root = new RootCommand("Trains the product's networks, and measures them.")
{
    DeviceCommands.Train(),
    DeviceCommands.Report(),
    OfflineCommands.Train(),
    OfflineCommands.Report(),
    WaveCommands.Train(),
    WaveCommands.Report(),
};
return root.Parse(args).Invoke();
