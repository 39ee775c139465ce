using System.Globalization;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Simulator;

/// <summary>The four files of a simulated fleet, and how many rows they hold. Rows are in order of arrival, repeats included.</summary>
internal sealed record SimulatedFiles(string Fleet, string Telemetry, string Maintenance, string Assets)
{
    public long Readings { get; private set; }

    public long WorkOrders { get; private set; }

    public static SimulatedFiles Write(SimulatedFleet fleet, int days, string folder, IProgress<WorkProgress>? progress = null)
    {
        Directory.CreateDirectory(folder);
        var files = new SimulatedFiles(
            Path.Combine(folder, "fleet.yaml"), Path.Combine(folder, "telemetry.csv"), Path.Combine(folder, "maintenance.csv"), Path.Combine(folder, "assets.csv"));
        File.WriteAllText(files.Fleet, FleetFileText.Yaml);

        using var assets = Create(files.Assets, $"asset,inService,{HaulTruck.Model},{HaulTruck.Site}");
        foreach (var asset in fleet.Assets)
            assets.WriteLine($"{asset.Asset},{Time(asset.InService!.Value)},{asset.Attributes[HaulTruck.Model]},{asset.Attributes[HaulTruck.Site]}");

        string[] signals = [.. fleet.Settings.Signals.Keys];
        using var telemetry = Create(files.Telemetry, $"asset,time,{string.Join(',', signals)},event");
        using var maintenance = Create(files.Maintenance, "asset,component,time,action,meter,id");
        var firstDay = fleet.Day;
        foreach (var records in fleet.Stream(days))
        {
            foreach (var reading in records.Readings)
                WriteReading(telemetry, reading, signals);
            foreach (var order in records.WorkOrders)
                maintenance.WriteLine(FormattableString.Invariant($"{order.Asset},{order.Component},{Time(order.Time)},{Words.Of(order.Action)},{order.Meter},{order.Id}"));
            files.Readings += records.Readings.Count;
            files.WorkOrders += records.WorkOrders.Count;
            progress?.Report(new WorkProgress("Simulating", (double)(fleet.Day - firstDay) / days));
        }

        return files;
    }

    private static StreamWriter Create(string path, string heading)
    {
        var writer = new StreamWriter(path, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, BufferSize = 1 << 16 }) { NewLine = "\n" };
        writer.WriteLine(heading);
        return writer;
    }

    private static void WriteReading(StreamWriter writer, Reading reading, string[] signals)
    {
        Span<char> number = stackalloc char[32];
        writer.Write($"{reading.Asset},{Time(reading.Time)},");
        foreach (var signal in signals)
        {
            reading.Signals[signal].TryFormat(number, out var length, provider: CultureInfo.InvariantCulture);
            writer.Write(number[..length]);
            writer.Write(',');
        }

        writer.WriteLine(reading.Events.Keys.SingleOrDefault());
    }

    private static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";
}
