using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace CellMatch.Formats.Arrays;

/// <summary>The numbers of one HDF5 dataset, read a slab at a time in their stored order.</summary>
internal sealed class Hdf5Dataset(NativeDataset dataset, long fileLength)
{
    private const int SlabBytes = 1 << 22, LargestChunk = 1 << 27, MostChunks = 1_000_000;

    private readonly long[] lengths = Lengths(dataset.Space.Dimensions);

    /// <summary>MATLAB's shape. HDF5 names the fastest axis last, so its axes are reversed.</summary>
    public long[] Shape => [.. Enumerable.Reverse(lengths)];

    /// <summary>MATLAB stores a complex number as a record of its two parts.</summary>
    public bool IsComplex => dataset.Type.Class == H5DataTypeClass.Compound
        && dataset.Type.Compound.Members is [{ Name: "real" or "r", Offset: 0 } real, { Name: "imag" or "i" } imaginary]
        && NumberOf(real.Type) == NumberOf(imaginary.Type) && imaginary.Offset == real.Type.Size && dataset.Type.Size == 2 * real.Type.Size;

    public bool IsNumeric => Number.IsSupported && dataset.Space.Type != H5DataspaceType.Null;

    private NumberType Number => NumberOf(IsComplex ? dataset.Type.Compound.Members[0].Type : dataset.Type);

    public (T[] Real, T[]? Imaginary) Read<T>()
        where T : INumberBase<T>
    {
        ArrayException.DamagedIf(!IsNumeric, "a part of a sparse matrix holds no numbers");
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Internal(dataset, "InternalExternalFileList") is not null)
        {
            throw ArrayException.External();
        }

        long count = ArrayLimits.CheckCount(ArrayInfo.CountOf(lengths));
        if (count * dataset.Type.Size > fileLength * ArrayLimits.DeflateRatio)
        {
            throw ArrayException.CutShort();
        }

        long slabRows = count == 0 ? 1 : SlabRows(count);
        var (real, imaginary) = (GC.AllocateUninitializedArray<T>((int)count), IsComplex ? GC.AllocateUninitializedArray<T>((int)count) : null);
        long rows = lengths is [long first, ..] ? first : 1;
        for (long row = 0; count > 0 && row < rows; row += slabRows)
        {
            long height = Math.Min(slabRows, rows - row);
            var (start, length) = ((int)(row * (count / rows)), (int)(height * (count / rows)));
            ByteSource slab = ReadSlab(row, height, length);
            if (imaginary is null)
            {
                slab.Decode(Number, real.AsSpan(start, length));
            }
            else
            {
                slab.DecodePairs(Number, real.AsSpan(start, length), imaginary.AsSpan(start, length));
            }
        }

        return (real, imaginary);
    }

    private static long[] Lengths(ulong[] dimensions)
    {
        ArrayLimits.CheckAxes(dimensions.Length);
        return Array.ConvertAll(dimensions, long.CreateSaturating);
    }

    private static NumberType NumberOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
        _ => default,
    };

    // PureHDF knows of external storage and byte order but does not tell. If a release renames these members, every read fails.
    private static object? Internal(object owner, string property) =>
        (owner.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            ?? throw new MissingMemberException(owner.GetType().Name, property)).GetValue(owner);

    private bool IsBigEndian()
    {
        object type = Internal(dataset, "InternalDataType")!;
        type = IsComplex ? Internal(((object[])Internal(type, "Properties")!)[0], "MemberTypeMessage")! : type;
        return Internal(Internal(type, "BitField")!, "ByteOrder")!.ToString() == "BigEndian";
    }

    /// <summary>The rows of the slowest axis to read at once. Slabs hold whole chunks, so that each chunk is unpacked once.</summary>
    private long SlabRows(long count)
    {
        long wanted = lengths.Length == 0 ? 1 : Math.Max(1, SlabBytes / (count / lengths[0] * dataset.Type.Size));
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
        {
            return wanted;
        }

        long[] chunk = Lengths(dataset.Layout.Chunks);
        ArrayException.DamagedIf(chunk.Length != lengths.Length || chunk.Length == 0 || chunk.Contains(0), "its chunks have an impossible size");
        long[] chunks = [.. lengths.Zip(chunk, (length, step) => ((length - 1) / step) + 1)];
        if (ArrayInfo.CountOf(chunks) > MostChunks || ArrayInfo.CountOf([.. chunks, .. chunk]) > (8 * count) + SlabBytes
            || ArrayInfo.CountOf([.. chunk, dataset.Type.Size]) > LargestChunk)
        {
            throw new ArrayException("The array is stored in over a million chunks, or in chunks of an absurd size.", "Save it again with MATLAB's save.");
        }

        return Math.Max(1, wanted / chunk[0]) * chunk[0];
    }

    private ByteSource ReadSlab(long row, long height, int values)
    {
        var bytes = new byte[values * dataset.Type.Size];
        HyperslabSelection? slab = lengths.Length == 0 ? null
            : new(lengths.Length, starts: [(ulong)row, .. new ulong[lengths.Length - 1]], blocks: [(ulong)height, .. dataset.Space.Dimensions[1..]]);
        dataset.Read(new H5DatasetAccess(ChunkCache: new SlabChunks()), bytes.AsSpan(), slab);
        return new ByteSource(new MemoryStream(bytes), bytes.Length) { BigEndian = IsBigEndian() };
    }

    /// <summary>Keeps every chunk of a slab. PureHDF's own cache holds 1 MB, and past that unpacks a chunk again for each row.</summary>
    private sealed class SlabChunks : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> chunks = [];

        // The copy is ours: a filter that only strips a checksum returns memory that PureHDF has already given back to a pool.
        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
            chunks.TryGetValue(chunkIndex, out Memory<byte> chunk) ? chunk : chunks[chunkIndex] = chunkReader().ToArray();
    }
}
