using System.CommandLine;
using Holter.Training.Device;
using Holter.Training.Offline;

var root = new RootCommand("Trains the product's networks, and measures them.")
{
    DeviceCommands.Train(),
    DeviceCommands.Report(),
    OfflineCommands.Train(),
    OfflineCommands.Report(),
};
return root.Parse(args).Invoke();
