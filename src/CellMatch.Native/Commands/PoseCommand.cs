using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

/// <summary>Gives the networks that an earlier call's values and keywords posed, so that its results can be saved.</summary>
internal static class PoseCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        bool isSparse = request.Has("_ends");
        var networks = new Networks(request, rules: null);
        var posed = new Network[networks.Count];
        new ParallelBatch(networks.Count, Environment.ProcessorCount).Run((index, _) => posed[index] = networks.At(index), cancellation);
        return NetworkArrays.Of(posed, isBatch: networks.Batch is not null, isSparse);
    }
}
