using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace CellMatch.Formats.Arrays;

/// <summary>The numbers of one HDF5 dataset, read a chunk or a slab at a time so that little is held beside them.</summary>
internal sealed class Hdf5Dataset(OpenFile file, Hdf5Stream stream, NativeDataset dataset)
{
    private const int SlabBytes = 1 << 22, LargestChunk = 1 << 27, MostChunks = 1_000_000;

    /// <summary>From this chunk on, the index of a dataset with one unlimited axis is in pages, which PureHDF misplaces.</summary>
    private const int FirstPagedChunk = 131_060;

    /// <summary>Takes the bytes of a box of values, and the indices of its first.</summary>
    private delegate void Placer(Span<byte> bytes, long[] box, long[] origin);

    /// <summary>The shape as HDF5 states it, with the fastest axis last.</summary>
    public long[] Shape { get; } = dataset.Space.Rank == 0 ? [1] : Array.ConvertAll(dataset.Space.Dimensions, long.CreateSaturating);

    public long Count => ArrayInfo.CountOf(Shape);

    /// <summary>MATLAB and h5py store a complex number as a record of its two parts.</summary>
    public bool IsComplex => dataset.Type.Class == H5DataTypeClass.Compound
        && dataset.Type.Compound.Members is [{ Name: "real" or "r", Offset: 0 } real, { Name: "imag" or "i" } imaginary]
        && NumberOf(real.Type) == NumberOf(imaginary.Type) && imaginary.Offset == real.Type.Size && dataset.Type.Size == 2 * real.Type.Size;

    public bool IsNumeric => Number.IsSupported && dataset.Space.Type != H5DataspaceType.Null && dataset.Type.Class != H5DataTypeClass.Reference;

    /// <summary>What stands where nothing was written; NaN if the author has not said.</summary>
    public double FillValue => dataset.FillValue.Value is { Length: > 0 } bytes
        ? new ByteSource(new MemoryStream(bytes), bytes.Length) { BigEndian = IsBigEndian() }.ReadNumbers<double>(Number, 1)[0] : double.NaN;

    private NumberType Number => NumberOf(IsComplex ? dataset.Type.Compound.Members[0].Type : dataset.Type);

    public static NumberType NumberOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
        H5DataTypeClass.Reference => new('i', type.Size),

        // h5py's booleans. Other enumerations are not quantities.
        H5DataTypeClass.Enumerated when type.Size == 1 && type.Enumeration.GetMembers<byte>().ContainsKey("TRUE") => NumberType.Byte,
        _ => default,
    };

    /// <summary>Reads all values. The caller has held their count to a limit.</summary>
    public (T[] Real, T[]? Imaginary) Read<T>()
        where T : INumberBase<T>
    {
        NumberType number = Number;
        int size = dataset.Type.Size;
        Damage.If(!number.IsSupported, "a part of an array holds no numbers");
        Damage.If(Count * size > stream.Length * OpenFile.DeflateRatio, "it holds less data than its headers claim");
        bool bigEndian = IsBigEndian();
        T[] real = GC.AllocateUninitializedArray<T>((int)Count);
        T[]? imaginary = IsComplex ? GC.AllocateUninitializedArray<T>((int)Count) : null;
        stream.Index = "";
        Action<Placer> read = dataset.Layout.Class switch
        {
            H5DataLayoutClass.VirtualStorage => throw stream.External(),
            H5DataLayoutClass.Chunked => ReadChunks,
            _ => ReadSlabs,
        };
        if (Count > 0)
        {
            read(Place);
        }

        stream.Index = null;
        return (real, imaginary);

        // A box may reach past the end of the array.
        void Place(Span<byte> bytes, long[] box, long[] origin)
        {
            long[] inside = [.. box.Select((length, axis) => Math.Min(length, Shape[axis] - origin[axis]))];
            int first = (int)Offset(origin, Shape), length = (int)inside[^1];
            foreach (long[] run in Positions([.. inside[..^1], 1]))
            {
                int start = first + (int)Offset(run, Shape);
                Span<byte> stored = bytes.Slice((int)Offset(run, box) * size, length * size);
                number.Decode(stored, bigEndian, real.AsSpan(start, length), imaginary is null ? default : imaginary.AsSpan(start, length));
            }
        }
    }

    /// <summary>Counts through a box, the last axis fastest. It yields one array again and again.</summary>
    private static IEnumerable<long[]> Positions(long[] box)
    {
        var position = new long[box.Length];
        for (int axis = 0; axis >= 0;)
        {
            yield return position;
            for (axis = box.Length - 1; axis >= 0 && ++position[axis] == box[axis]; axis--)
            {
                position[axis] = 0;
            }
        }
    }

    private static long Offset(long[] position, long[] box)
    {
        long offset = 0;
        for (int axis = 0; axis < box.Length; axis++)
        {
            offset = checked((offset * box[axis]) + position[axis]);
        }

        return offset;
    }

    // No public call tells the byte order, and PureHDF reads big-endian complex numbers wrongly without a word.
    private bool IsBigEndian()
    {
        object type = Member(dataset, "InternalDataType");
        type = IsComplex ? Member(((object[])Member(type, "Properties"))[0], "MemberTypeMessage") : type;
        return Number.Size > 1 && dataset.Type.Class != H5DataTypeClass.Reference && Member(Member(type, "BitField"), "ByteOrder").ToString() == "BigEndian";

        static object Member(object owner, string name) =>
            owner.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!.GetValue(owner)!;
    }

    private void ReadSlabs(Placer place)
    {
        long rowBytes = Count / Shape[0] * dataset.Type.Size, rows = Math.Clamp(SlabBytes / rowBytes, 1, Shape[0]);
        var bytes = new byte[rows * rowBytes];
        for (var origin = new long[Shape.Length]; origin[0] < Shape[0]; origin[0] += rows)
        {
            long[] box = [Math.Min(rows, Shape[0] - origin[0]), .. Shape[1..]];
            var slab = new HyperslabSelection(box.Length, Array.ConvertAll(origin, ulong.CreateChecked), Array.ConvertAll(box, ulong.CreateChecked));
            dataset.Read(bytes.AsSpan(0, (int)(box[0] * rowBytes)), slab);
            place(bytes, box, origin);
        }
    }

    // PureHDF numbers the chunks as if the array could not grow, and so takes the wrong ones. We ask it for each by the right number,
    // as the first value of that chunk of an endless first row, and take the whole chunk on its way to the cache.
    private void ReadChunks(Placer place)
    {
        long[] chunk = Array.ConvertAll(dataset.Layout.Chunks, long.CreateSaturating);
        Damage.If(chunk.Length != Shape.Length || chunk.Contains(0), "its chunks have an impossible size");
        long[] counts = [.. Shape.Zip(chunk, (length, step) => ((length - 1) / step) + 1)];
        long chunks = file.Within(ArrayInfo.CountOf(counts), MostChunks, "chunks");
        _ = file.Within(ArrayInfo.CountOf([.. chunk, dataset.Type.Size]), LargestChunk, "bytes in a chunk");
        _ = file.Within(ArrayInfo.CountOf([chunks, .. chunk]), (8 * Count) + SlabBytes, "numbers in the chunks of an array of its size");

        ulong[] greatest = dataset.Space.MaxDimensions;
        int[] axes = [.. Enumerable.Range(0, chunk.Length).OrderBy(axis => greatest[axis] < Hdf5Stream.Unlimited)];
        long[] room = [.. axes.Select(axis => ((long.CreateSaturating(greatest[axis]) - 1) / chunk[axis]) + 1)];
        long[] origin = [];
        var cache = new PassingCache(bytes => place(bytes, chunk, origin));
        dataset.Read(new H5DatasetAccess(ChunkCache: cache), new byte[chunks * dataset.Type.Size].AsSpan(), new DelegateSelection((ulong)chunks, Steps));

        IEnumerable<Step> Steps(ulong[] limits)
        {
            foreach (long[] position in Positions(counts))
            {
                // B-trees are searched by position, and a dataset without chunks has no index. The other indexes have room for the
                // greatest shape, with an unlimited axis first.
                bool isByPosition = stream.Index is "TREE" or "BTHD" || (stream.Index is "" && greatest.Max() >= Hdf5Stream.Unlimited);
                long number = isByPosition ? Offset(position, counts) : Offset(Array.ConvertAll(axes, axis => position[axis]), room);
                if (stream.Index is "EAHD" && number >= FirstPagedChunk)
                {
                    throw file.Refusal("The array can grow, and has too many chunks for that.", "Save it again with larger chunks, or without maxshape.");
                }

                origin = [.. position.Zip(chunk, (index, length) => index * length)];
                yield return new Step([.. new ulong[chunk.Length - 1], checked((ulong)(number * chunk[^1]))], 1);
            }
        }
    }

    private sealed class PassingCache(Action<byte[]> take) : IReadingChunkCache
    {
        // The copy is ours: a filter that only strips a checksum returns memory that PureHDF has already given back to a pool.
        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            byte[] chunk = chunkReader().ToArray();
            take(chunk);
            return chunk;
        }
    }
}
