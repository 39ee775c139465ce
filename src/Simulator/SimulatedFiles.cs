using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Ingest;

namespace Survival.Simulator;

/// <summary>The four files of a simulated fleet, and how many rows they hold. Rows are in order of arrival, repeats included.</summary>
internal sealed record SimulatedFiles(string Fleet, string Telemetry, string Maintenance, string Assets)
{
    private const string FleetHeading = "# Simulated haul trucks. Costs are in dollars; leadTime and warnAhead are in engine hours.";
    private const string MaintenanceHeading = "asset,component,time,action,meter,id";
    private const string AssetsHeading = $"asset,inService,{HaulTruck.Model},{HaulTruck.Site}";

    private static readonly string[] Signals = [.. HaulTruck.Settings.Signals.Keys];
    private static readonly string TelemetryHeading = $"asset,time,{string.Join(',', Signals)},event";

    public long Readings { get; private set; }

    public long WorkOrders { get; private set; }

    /// <exception cref="InputException">The folder holds files of these names that no simulation wrote.</exception>
    public static SimulatedFiles Write(SimulatedFleet fleet, int days, string folder, IProgress<WorkProgress>? progress = null)
    {
        string In(string name) => Path.Combine(folder, name);
        var files = new SimulatedFiles(In("fleet.yaml"), In("telemetry.csv"), In("maintenance.csv"), In("assets.csv"));
        files.RefuseToOverwriteRealData();
        Directory.CreateDirectory(folder);
        File.WriteAllText(files.Fleet, $"{FleetHeading}\n{FleetFile.Write(fleet.Settings)}");

        using var assets = Create(files.Assets, AssetsHeading);
        foreach (var asset in fleet.Assets)
            assets.WriteLine($"{asset.Asset},{Time(asset.InService!.Value)},{asset.Attributes[HaulTruck.Model]},{asset.Attributes[HaulTruck.Site]}");

        using var telemetry = Create(files.Telemetry, TelemetryHeading);
        using var maintenance = Create(files.Maintenance, MaintenanceHeading);
        var firstDay = fleet.Day;
        foreach (var records in fleet.Stream(days))
        {
            records.Readings.ForEach(reading => WriteRow(telemetry, reading));
            records.WorkOrders.ForEach(order => WriteRow(maintenance, order));
            files.Readings += records.Readings.Count;
            files.WorkOrders += records.WorkOrders.Count;
            progress?.Report(new WorkProgress("Simulating", (double)(fleet.Day - firstDay) / days));
        }

        return files;
    }

    // Users give their own files these same names. An earlier simulation is known by the first line of its fleet file.
    private void RefuseToOverwriteRealData()
    {
        var isSimulation = File.Exists(Fleet) && File.ReadLines(Fleet).FirstOrDefault() == FleetHeading;
        string[] headings = [FleetHeading, TelemetryHeading, MaintenanceHeading, AssetsHeading];
        foreach (var (path, heading) in new[] { Fleet, Telemetry, Maintenance, Assets }.Zip(headings))
        {
            if (File.Exists(path) && File.ReadLines(path).FirstOrDefault() is { } first && !(isSimulation && first == heading))
                throw new InputException($"{path} is not from a simulation, so it was left alone. Give --out another folder.");
        }
    }

    private static StreamWriter Create(string path, string heading)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, BufferSize = 1 << 16 };
        var writer = new StreamWriter(path, options) { NewLine = "\n" };
        writer.WriteLine(heading);
        return writer;
    }

    private static void WriteRow(StreamWriter writer, WorkOrder order) => writer.WriteLine(
        FormattableString.Invariant($"{order.Asset},{order.Component},{Time(order.Time)},{Words.Of(order.Action)},{order.Meter},{order.Id}"));

    private static void WriteRow(StreamWriter writer, Reading reading)
    {
        Span<char> number = stackalloc char[32];
        writer.Write($"{reading.Asset},{Time(reading.Time)},");
        foreach (var signal in Signals)
        {
            reading.Signals[signal].TryFormat(number, out var length, provider: CultureInfo.InvariantCulture);
            writer.Write(number[..length]);
            writer.Write(',');
        }

        writer.WriteLine(reading.Events.Keys.SingleOrDefault());
    }

    private static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";
}
