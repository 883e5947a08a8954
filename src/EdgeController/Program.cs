return await EdgeController.Commands.CommandLine.RunAsync(args, Console.Out, Console.Error);
