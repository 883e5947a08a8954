using System.CommandLine;
using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.State;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class ResetCommand
{
    public static Command Create()
    {
        var (siteName, state, json) = (Options.Site(), Options.State(), Options.Json());
        siteName.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command(
            "reset",
            "Clear a latched stop, whether or not the service is running. SITE is needed only if there are several.\n\nExample: edgectl reset"
        )
        {
            siteName,
            state,
            json,
        };
        command.SetAction(
            async (parsed, _) =>
            {
                var (terminal, folder) = (parsed.Terminal(json), parsed.GetValue(state) ?? StateStore.UsualFolder);
                try
                {
                    var name = parsed.GetValue(siteName) is { } path ? Options.LoadSite(path, terminal).Name : OnlySiteIn(folder);
                    if (!StateStore.SitesIn(folder).Contains(name))
                    {
                        throw new InputException(
                            folder,
                            0,
                            $"{UserText.Quote(name)} has no state here",
                            "Give the service's folder with --state"
                        );
                    }

                    var latched = await ResetAsync(new StateStore(folder, name));
                    terminal.Result(
                        writer => writer.WriteBoolean("latched", latched != Faults.None),
                        () =>
                            [
                                latched == Faults.None
                                    ? $"Nothing is latched on {name} now."
                                    : $"{name} is still latched: {Explanations.Of(latched)}.{(latched.HasFlag(Faults.ContactorWelded) ? " Mend it, and reset while the service runs, which must see it open." : "")}",
                            ]
                    );
                    return latched == Faults.None ? ExitStatus.Done : ExitStatus.Failed;
                }
                catch (UnauthorizedAccessException)
                {
                    throw new IOException($"This user may not change {folder}. Use sudo");
                }
            }
        );
        return command;
    }

    private static string OnlySiteIn(string folder) =>
        StateStore.SitesIn(folder) switch
        {
            [var only] => only,
            [] => throw new InputException(folder, 0, "No site has state here", "Give the service's folder with --state"),
            var several => throw new InputException(
                folder,
                0,
                $"Several sites have state here ({string.Join(", ", several)})",
                "Give the SITE"
            ),
        };

    private static async Task<Faults> ResetAsync(StateStore store)
    {
        using (var ownership = store.TryOwn())
        {
            // With no service, the latch is only in the file. A cause that remains latches again at the next start, but for a weld:
            // a contactor that is found closed is taken to be in order.
            if (ownership is not null)
            {
                var memory = Remembered(store);
                store.Save(memory with { Latched = memory.Latched & Faults.ContactorWelded });
                return memory.Latched & Faults.ContactorWelded;
            }
        }

        store.RequestReset();
        var pause = TimeSpan.FromMilliseconds(50);
        for (var waited = TimeSpan.Zero; store.IsResetRequested && waited < CommandQueue.Patience; waited += pause)
            await Task.Delay(pause);
        if (!store.IsResetRequested)
            return Remembered(store).Latched;
        store.ClearResetRequest();
        throw new IOException("The process that commands the site does not answer. See its log");
    }

    private static ControlMemory Remembered(StateStore store) =>
        store.Peek()
        ?? throw new InputException(
            store.FilePath,
            0,
            "The state is damaged, and was left as it is",
            "Start the service, which sets it aside; then reset"
        );
}
