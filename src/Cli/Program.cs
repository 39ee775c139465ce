using System.CommandLine;
using Survival.Cli;
using Survival.Cli.Commands;

var survival = new RootCommand("Tells a fleet which part to replace now.")
{
    DemoCommand.Create(),
    InitCommand.Create(),
    ImportCommand.Create(),
    RefitCommand.Create(),
    BacktestCommand.Create(),
    StatusCommand.Create(),
    AlertsCommand.Create(),
    RejectedCommand.Create(),
    ModelsCommand.Create(),
    ForecastCommand.Create(),
    AnalyzeCommand.Create(),
    SimulateCommand.Create(),
    ExportCommand.Create(),
    ServeCommand.Create(),
};
return await CommandRunner.RunAsync(survival, args);

// Declared so that ASP.NET's generator does not make it public.
internal sealed partial class Program;
