using System.CommandLine;
using System.CommandLine.Parsing;
using EdgeController.Commands.Hil;
using EdgeController.Commands.Studies;
using EdgeController.Output;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}

internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("EdgeController: the supervisory controller of a DC nanogrid or a PCS rack.\n\nExample: edgectl demo")
        {
            DemoCommand.Create(),
            RunCommand.Create(),
            CheckCommand.Create(),
            InitCommand.Create(),
            StatusCommand.Create(),
            ResetCommand.Create(),
            DoctorCommand.Create(),
            ScanCommand.Create(),
            ReadCommand.Create(),
            DecodeCommand.Create(),
            CommissionCommand.Create(),
            SeriesCommand.Create(),
            PlanCommand.Create(),
            new Command(
                "study",
                "Questions answered by calculation, with the service's own control laws.\n\nExample: edgectl study year house"
            )
            {
                YearCommand.Create(),
                SweepCommand.Create(),
                CostCommand.Create(),
                VoltageCommand.Create(),
                SizeCommand.Create(),
                DroopCommand.Create(),
                StabilityCommand.Create(),
                FlowCommand.Create(),
            },
            new Command("hil", "The hardware-in-the-loop bench.\n\nExample: edgectl hil soak --seeds 1..5")
            {
                ServeCommand.Create(),
                ScenarioCommand.Create(),
                SoakCommand.Create(),
                ReplayCommand.Create(),
            },
        };
        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var terminal = new Terminal(output, error, args.Contains("--json"));
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            return terminal.Refuse(ExitStatus.BadInput, [.. parsed.Errors.Select(e => Usage(e, parsed))]);
        try
        {
            // The host handles signals itself, and takes the time that a safe stop needs.
            return await parsed.InvokeAsync(
                new()
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (InputException e)
        {
            return terminal.Refuse(ExitStatus.BadInput, e.Errors);
        }
        catch (AggregateException e) when (e.InnerException is InputException fromParallelWork)
        {
            return terminal.Refuse(ExitStatus.BadInput, fromParallelWork.Errors);
        }
        catch (IOException e)
        {
            return terminal.Refuse(ExitStatus.Failed, [new("edgectl", 0, e.Message.TrimEnd('.'), "Then try again")]);
        }
    }

    private static Diagnostic Usage(ParseError error, ParseResult parsed)
    {
        var path = "";
        for (SymbolResult? result = parsed.CommandResult; result is CommandResult { Parent: not null } command; result = result.Parent)
            path = $" {command.Command.Name}{path}";
        return new("edgectl", 0, error.Message.TrimEnd('.'), $"See 'edgectl{path} --help'");
    }
}
