using System.CommandLine;

var root = new RootCommand("Designs heat exchanger networks for many periods and uncertain streams.");
return await root.Parse(args).InvokeAsync();
