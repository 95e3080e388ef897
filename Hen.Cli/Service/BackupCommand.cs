using System.CommandLine;
using Hen.Coordinator.Storage;

namespace Hen.Cli.Service;

internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A new file. To restore it, name it jobs.db." };
        var command = new Command("backup", "Copy the jobs of a --data folder, also while its server runs.") { file };
        var data = command.AddSetting(ServeCommand.DataOption());
        command.SetAction(parse =>
        {
            var target = parse.GetRequiredValue(file);
            var jobs = JobDatabase.BackUpSqlite(parse.Setting(data) ?? ServeCommand.DefaultData, target);
            Console.WriteLine($"Wrote {target}, with {jobs} {(jobs == 1 ? "job" : "jobs")}.");
            return ExitCode.Done;
        });
        return command;
    }
}
