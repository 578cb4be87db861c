using System.CommandLine;
using System.Runtime.InteropServices;
using CellMatch.Benchmarks;

Dictionary<string, Action<Setting>> parts = new()
{
    ["record"] = RecordBenchmarks.Run,
    ["peers"] = PeerBenchmarks.Run,
    ["large"] = LargeBenchmarks.Run,
    ["hard"] = HardBenchmarks.Run,
    ["deadlines"] = DeadlineBenchmarks.RunSlots,
    ["fair"] = DeadlineBenchmarks.RunFrames,
    ["controller"] = ControllerBenchmarks.Run,
    [ControllerBenchmarks.FirstSolvePart] = ControllerBenchmarks.RunFirstSolve,
    ["shapes"] = HardBenchmarks.RunShapes,
    ["city"] = CityBenchmarks.Run,
    ["towns"] = CityBenchmarks.RunTowns,
    ["extensions"] = ExtensionBenchmarks.Run,
    ["rates"] = RateBenchmarks.Run,
    ["powers"] = PowerBenchmarks.Run,
    ["plans"] = PlanBenchmarks.Run,
    ["frames"] = FrameBenchmarks.Run,
    ["queues"] = QueueBenchmarks.Run,
    ["margins"] = MarginBenchmarks.Run,
    ["studies"] = StudyBenchmarks.Run,
    ["start"] = StartBenchmarks.Run,
    ["python"] = PythonBenchmarks.Run,
    ["size"] = SizeBenchmarks.Run,
};
var names = new Argument<string[]>("part") { Description = "The benchmarks to run; all by default." }.AcceptOnlyFromAmong([.. parts.Keys]);
var seed = new Option<long>("--seed") { Description = "The first seed of each family.", DefaultValueFactory = _ => 1000 };
var family = new Option<string>("--family") { Description = "Run only this family's rows." };
var networks = new Option<int?>("--networks") { Description = "How many networks of each family to take, instead of the usual number." };
var survey = new Option<string>("--survey") { Description = "UJIIndoorLoc's validationData.csv, for the rows on measured data." };
var library = new Option<string>("--library") { Description = "The UJI library survey's trn01rss.csv, for the frame of measured data." };
var melbourne = new Option<string>("--melbourne") { Description = "The folder of the EUA data set's Melbourne sites and users, for the fair frame of a city." };
var yardsticks = new Option<string>("--yardsticks") { Description = "A folder of plain C++ heuristics to measure beside ours." };
var record = new Option<string>("--record") { Description = "The file that the part 'record' compares with.", DefaultValueFactory = _ => "benchmarks/record.csv" };
var rewrite = new Option<bool>("--rewrite") { Description = "Store what the part 'record' finds in that file." };
var command = new RootCommand("Measures CellMatch beside its peers and prints Markdown tables. Run it on an idle machine.")
{
    names, seed, family, networks, survey, library, melbourne, yardsticks, record, rewrite,
};
command.SetAction(parsed =>
{
    DirectoryInfo scratch = Directory.CreateTempSubdirectory("cellmatch-benchmark-");
    try
    {
        var setting = new Setting(Console.Out, parsed.GetValue(seed), scratch.FullName, parsed.GetValue(family), parsed.GetValue(networks), parsed.GetValue(survey))
        {
            Library = parsed.GetValue(library),
            Melbourne = parsed.GetValue(melbourne),
            Yardsticks = parsed.GetValue(yardsticks),
            Record = parsed.GetRequiredValue(record),
            Rewrites = parsed.GetValue(rewrite),
        };
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores, seeds from {setting.Seed}");
        foreach (string name in parsed.GetValue(names) is { Length: > 0 } chosen ? chosen : [.. parts.Keys.Except([ControllerBenchmarks.FirstSolvePart])])
        {
            parts[name](setting);
        }
    }
    finally
    {
        scratch.Delete(recursive: true);
    }
});
return command.Parse(args).Invoke();
