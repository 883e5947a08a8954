namespace EdgeController.Tests.EndToEnd;

public class CommandLineTests
{
    [Fact]
    public async Task Init_writes_a_file_that_check_accepts_and_never_overwrites_it()
    {
        using var scratch = new Scratch();
        Assert.Equal(0, (await Cli.RunAsync("init", "house", scratch["site.yaml"])).Status);
        var check = await Cli.RunAsync("check", scratch["site.yaml"], "--json");
        Assert.Equal(
            (0, 0, 0),
            (check.Status, check.Json.GetProperty("errors").GetArrayLength(), check.Json.GetProperty("warnings").GetArrayLength())
        );

        scratch.Write("site.yaml", "mine");
        Assert.Equal(
            (2, "mine"),
            ((await Cli.RunAsync("init", "house", scratch["site.yaml"])).Status, File.ReadAllText(scratch["site.yaml"]))
        );
    }

    [Fact]
    public async Task A_wrong_site_fails_its_check_and_is_bad_input_to_run()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("site.yaml", House.Text(("fuse_a", "fuse")));
        var check = await Cli.RunAsync("check", path, "--json");
        Assert.Equal((1, 14), (check.Status, check.Json.GetProperty("errors")[0].GetProperty("line").GetInt32()));

        var run = await Cli.RunAsync("run", path);
        Assert.Equal((2, $"error: {path}:14: Unknown key 'fuse' in grid. Did you mean 'fuse_a'?\n"), (run.Status, run.Error));
    }

    [Theory]
    [InlineData("run", "Required argument")]
    [InlineData("run hous", "Did you mean 'house'?")]
    [InlineData("run house --for 5", "250ms, 30s")]
    [InlineData("demo --period 1ms", "10ms to 10s")]
    [InlineData("demo --speed 0", "0.01 to 1000")]
    [InlineData("demo --load load", "--data")]
    [InlineData("demo --data nothing.csv --load load", "no such file")]
    [InlineData("demo --data x --unit 2", "kWh")]
    [InlineData("read can://can0 --profile epever", "tcp://")]
    [InlineData("read tcp://127.0.0.1:1 --profile sunspec --set bass=1", "Did you mean 'base'?")]
    [InlineData("decode x.log --profile pylontech-lv --set current_sign=up", "as-is")]
    [InlineData("scan tcp://127.0.0.1:1 --units 9-3", "1-10")]
    [InlineData("commission rack --fault dead-fan", "--simulate")]
    [InlineData("commission rack --simulate --report /nowhere/r.html", "cannot be written")]
    [InlineData("fly", "--help")]
    public async Task Bad_usage_is_status_2_with_advice_and_one_json_object(string arguments, string advice)
    {
        var result = await Cli.RunAsync([.. arguments.Split(' '), "--json"]);
        Assert.Equal(2, result.Status);
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
        Assert.NotEqual(0, result.Json.GetProperty("errors").GetArrayLength());
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("run")]
    [InlineData("check")]
    [InlineData("init")]
    [InlineData("hil serve")]
    [InlineData("reset")]
    [InlineData("scan")]
    [InlineData("read")]
    [InlineData("decode")]
    [InlineData("commission")]
    public async Task Every_help_has_an_example(string command) =>
        Assert.Contains(
            $"Example: edgectl {command}",
            (await Cli.RunAsync([.. command.Split(' '), "--help"])).Output,
            StringComparison.Ordinal
        );
}
