using System.Runtime.CompilerServices;

namespace CellMatch.Portfolio;

/// <summary>
/// The one place where arrays are reused, since on small problems allocating them would cost more than solving. Objects take
/// their arrays from here when they are made, and are good until the <see cref="Loan"/> that was open then ends. One instance
/// serves one thread.
/// </summary>
internal sealed class Scratch
{
    private const int MostNumbersToKeep = 1 << 19, MostTypes = 32;

    /// <summary>A thread's scratch that grows past this serves the work in hand, and is then left to the collector.</summary>
    private const long MostBytesToKeep = 32 << 20;

    [ThreadStatic]
    private static Scratch? ofThread;
    private static int typeCount;

    /// <summary>The arrays of each type. Work that repeats takes them in the same order, and so finds each long enough.</summary>
    private readonly Array?[][] shelves = [.. Enumerable.Repeat<Array?[]>([], MostTypes)];
    private readonly bool keeps;
    private CountByType inUse;
    private long bytes;

    public Scratch() => keeps = true;

    private Scratch(bool keeps) => this.keeps = keeps;

    /// <summary>Allocates every array and keeps none, so that large ones go when their users do. Safe from any thread.</summary>
    public static Scratch None { get; } = new(keeps: false);

    /// <summary>This thread's scratch for a problem of few numbers, and <see cref="None"/> for a large one.</summary>
    public static Scratch For(long numbers) => numbers > MostNumbersToKeep ? None : ofThread ??= new Scratch();

    /// <summary>Disposing of the loan returns every array taken since. Loans nest.</summary>
    public Loan Lend() => new(this);

    /// <summary>An array of at least this length, with any contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] Take<T>(int length)
        where T : struct
    {
        int type = TypeNumber<T>.Value;
        Array?[] shelf = shelves[type];
        int place = inUse[type];
        if (place < shelf.Length && Unsafe.As<T[]?>(shelf[place]) is { } array && array.Length >= length)
        {
            inUse[type]++;
            return array;
        }

        return Stock<T>(length);
    }

    /// <summary>An array whose first <paramref name="length"/> elements are <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] Filled<T>(int length, T value)
        where T : struct
    {
        T[] array = Take<T>(length);
        array.AsSpan(0, length).Fill(value);
        return array;
    }

    /// <summary>This many numbers, with any contents, that begin a cache line unless the collector moves them. Vectors load twice as fast from there.</summary>
    public unsafe ArraySegment<T> Aligned<T>(int length)
        where T : unmanaged
    {
        const int LineBytes = 64;
        T[] array = Take<T>(length + (LineBytes / sizeof(T)));
        int bytesToLine = (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (LineBytes - 1));
        return new ArraySegment<T>(array, bytesToLine / sizeof(T), length);
    }

    /// <summary>Makes room for <paramref name="length"/> elements in an array that was taken here, and keeps the contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve<T>(ref T[] array, int length)
        where T : struct
    {
        if (array.Length < length)
        {
            array = Enlarged(array, length);
        }
    }

    private static int Grown(int present, int needed) => (int)Math.Max(needed, Math.Min(Array.MaxLength, (2L * present) + 16));

    private T[] Enlarged<T>(T[] array, int length)
        where T : struct
    {
        T[] larger = GC.AllocateUninitializedArray<T>(Grown(array.Length, length));
        array.AsSpan().CopyTo(larger);
        if (keeps)
        {
            Array?[] shelf = shelves[TypeNumber<T>.Value];
            Shelve(shelf, Array.IndexOf(shelf, array), larger);
        }

        return larger;
    }

    private T[] Stock<T>(int length)
        where T : struct
    {
        if (!keeps)
        {
            return GC.AllocateUninitializedArray<T>(length);
        }

        int type = TypeNumber<T>.Value;
        int place = inUse[type];
        if (place >= shelves[type].Length)
        {
            Array.Resize(ref shelves[type], Grown(place, place + 1));
        }

        var array = new T[Grown(shelves[type][place]?.Length ?? 0, length)];
        Shelve(shelves[type], place, array);
        inUse[type] = checked((ushort)(place + 1));
        return array;
    }

    private void Shelve<T>(Array?[] shelf, int place, T[] array)
    {
        bytes += (long)(array.Length - (shelf[place]?.Length ?? 0)) * Unsafe.SizeOf<T>();
        shelf[place] = array;
        if (bytes > MostBytesToKeep && ofThread == this)
        {
            ofThread = null;
        }
    }

    /// <summary>A stretch of work whose arrays are returned together.</summary>
    internal readonly ref struct Loan(Scratch scratch)
    {
        private readonly CountByType before = scratch.inUse;

        public void Dispose() => scratch.inUse = before;
    }

    [InlineArray(MostTypes)]
    private struct CountByType
    {
        private ushort first;
    }

    private static class TypeNumber<T>
    {
        public static readonly int Value = Interlocked.Increment(ref typeCount) - 1;
    }
}
