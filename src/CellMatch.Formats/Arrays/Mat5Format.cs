namespace CellMatch.Formats.Arrays;

/// <summary>The constants of MAT version 5, which MATLAB's -v6 and -v7 write, as its reader and writer share them.</summary>
internal static class Mat5Format
{
    public const int HeaderSize = 128, Version = 0x0100, ComplexFlag = 0x0800, LogicalFlag = 0x0200;

    /// <summary>The type in the tag of a data element.</summary>
    public enum Element { Int8 = 1, UInt8, Int16, UInt16, Int32, UInt32, Single, Double = 9, Int64 = 12, UInt64, Matrix, Compressed, Utf8, Utf16, Utf32 }

    /// <summary>What MATLAB shows a matrix as. The classes from double to uint64 are the dense numeric ones.</summary>
    public enum Class { Cell = 1, Struct, Object, Char, Sparse, Double, UInt64 = 15, Function, Opaque }

    /// <summary>Elements start on multiples of 8 bytes.</summary>
    public static int Padding(long size) => (int)(-size & 7);
}
