using CellMatch.Formats.Tests.Fuzzing;
using SharpFuzz;

FuzzTarget? target = FuzzTarget.All.FirstOrDefault(target => target.Name == args.ElementAtOrDefault(1));
switch (args)
{
    case ["seeds", _, string fixtures] when target is not null:
        Array.ForEach(target.Seeds(fixtures), Console.WriteLine);
        return 0;

    case ["afl", _, string scratch] when target is not null:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            _ = target.Accepts(input.ToArray(), scratch);
        });
        return 0;

    case ["replay", _, string file] when target is not null:
        DirectoryInfo folder = Directory.CreateTempSubdirectory("cellmatch-fuzz-");
        Console.WriteLine(target.Accepts(File.ReadAllBytes(file), folder.FullName) ? "accepted" : "refused");
        folder.Delete(recursive: true);
        return 0;

    default:
        Console.Error.WriteLine("Usage: CellMatch.Fuzz seeds TARGET FIXTURES | afl TARGET SCRATCH | replay TARGET FILE");
        Console.Error.WriteLine($"Targets: {string.Join(' ', FuzzTarget.All.Select(known => known.Name))}");
        return 2;
}
