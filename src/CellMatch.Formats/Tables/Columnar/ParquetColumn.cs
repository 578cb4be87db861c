using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using CellMatch.Formats.Text;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using static System.FormattableString;

namespace CellMatch.Formats.Tables.Columnar;

/// <summary>One column of a Parquet file: its values in one row group, as the text that a CSV file would hold.</summary>
internal abstract class ParquetColumn(DataField column)
{
    /// <summary>The types in which the library gives values. They are listed so that their code can be compiled ahead of time.</summary>
    private static readonly Dictionary<System.Type, Func<DataField, ParquetColumn>> ByType = new(
    [
        Plain<bool>(), Plain<byte>(), Plain<sbyte>(), Plain<short>(), Plain<ushort>(), Plain<int>(), Plain<uint>(), Plain<long>(), Plain<ulong>(),
        Plain<float>(), Plain<double>(), Plain<decimal>(), Plain<BigInteger>(), Plain<Parquet.Data.BigDecimal>(), Plain<Guid>(),
        Plain<DateTime>(), Plain<DateOnly>(), Plain<TimeSpan>(), Plain<TimeOnly>(), Plain<Parquet.File.Values.Primitives.Interval>(),
        Plain<ReadOnlyMemory<char>>(), Plain<ReadOnlyMemory<byte>>(),
    ]);

    public DataField Field { get; } = column;

    public bool IsText { get; } = column.ClrType == typeof(ReadOnlyMemory<char>) || column.ClrType == typeof(ReadOnlyMemory<byte>);

    /// <summary>The memory that one value takes, without the characters of a text.</summary>
    public abstract int ValueBytes { get; }

    /// <summary>
    /// The file's columns. The library cuts times short, and fails on some types or on some of their encodings. The schema is
    /// relieved of those types, and their stored integers and bytes are converted here.
    /// </summary>
    public static IEnumerable<ParquetColumn> Of(ParquetReader reader)
    {
        Dictionary<SchemaElement, Func<DataField, ParquetColumn>> own = [];
        foreach (SchemaElement element in reader.Metadata!.Schema)
        {
            if (OwnConversion(element) is { } make)
            {
                own[element] = make;
                element.LogicalType = null;
                element.ConvertedType = null;
            }
        }

        return reader.Schema.DataFields.Select(field => (own.GetValueOrDefault(field.SchemaElement!) ?? ByType[field.ClrType])(field));
    }

    public abstract void Load(ParquetRowGroupReader group);

    /// <summary>The next row's value; empty for a null. It may lie in <paramref name="buffer"/>.</summary>
    public abstract ReadOnlySpan<char> Next(Span<char> buffer);

    private static Func<DataField, ParquetColumn>? OwnConversion(SchemaElement element) => element switch
    {
        { LogicalType.TIMESTAMP.Unit: { } unit } =>
            As<long>(count => TimeOf(count / (unit.MILLIS is not null ? 1e3m : unit.MICROS is not null ? 1e6m : 1e9m))),
        { ConvertedType: ConvertedType.DATE } => As<int>(days => TimeOf((decimal)days * TimeSpan.SecondsPerDay)),
        { ConvertedType: ConvertedType.INT_8 or ConvertedType.UINT_8 } => As<int>(null),
        { LogicalType.FLOAT16: not null } =>
            As<ReadOnlyMemory<byte>>(bytes => bytes.Length == 2 ? NumberText.Exact((double)BitConverter.ToHalf(bytes.Span)) : ""),
        { ConvertedType: ConvertedType.DECIMAL, Precision: > 28, Scale: >= 0 and <= 100 and int scale } =>
            As<ReadOnlyMemory<byte>>(bytes => DecimalOf(new BigInteger(bytes.Span, isBigEndian: true), scale)),
        _ => null,
    };

    private static Func<DataField, ParquetColumn> As<T>(Func<T, string>? format)
        where T : struct => field => new Typed<T>(field) { Format = format };

    private static KeyValuePair<System.Type, Func<DataField, ParquetColumn>> Plain<T>()
        where T : struct => new(typeof(T), As<T>(null));

    /// <summary>A time from its seconds since 1970. One outside the calendar stays a number.</summary>
    private static string TimeOf(decimal seconds)
    {
        long whole = (long)Math.Floor(seconds);
        return whole < DateTimeOffset.MinValue.ToUnixTimeSeconds() || whole > DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? Invariant($"{seconds}")
            : Invariant($"{DateTimeOffset.FromUnixTimeSeconds(whole):s}{seconds - whole:.#########}");
    }

    private static string DecimalOf(BigInteger units, int scale)
    {
        string digits = units.ToString($"D{scale + 1}", CultureInfo.InvariantCulture);
        return digits.Insert(digits.Length - scale, ".").TrimEnd('0').TrimEnd('.');
    }

    private static string TextOf(ReadOnlySpan<byte> bytes)
    {
        // GeoParquet holds a point as well-known binary: the byte order, the type 1, and two doubles.
        if (bytes is [1, 1, 0, 0, 0, .. { Length: 2 * sizeof(double) } point])
        {
            return $"POINT ({NumberText.Exact(BitConverter.ToDouble(point))} {NumberText.Exact(BitConverter.ToDouble(point[sizeof(double)..]))})";
        }

        bool isText = Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)0x1F);
        return isText ? System.Text.Encoding.UTF8.GetString(bytes) : "0x" + Convert.ToHexString(bytes);
    }

    private sealed class Typed<T>(DataField column) : ParquetColumn(column)
        where T : struct
    {
        /// <summary>The values that are not null, one after another.</summary>
        private T[] values = [];

        /// <summary>Whether each row has a value; null if the column admits no nulls.</summary>
        private bool[]? present;
        private int row, next;

        public Func<T, string>? Format { get; init; }

        public override int ValueBytes => Unsafe.SizeOf<T>();

        public override void Load(ParquetRowGroupReader group)
        {
            values = new T[group.RowCount];
            int[]? levels = Field.MaxDefinitionLevel > 0 ? new int[group.RowCount] : null;
            group.ReadRawAsync<T>(Field, values, levels is null ? default(Memory<int>?) : levels, null).AsTask().GetAwaiter().GetResult();
            present = levels is null ? null : Array.ConvertAll(levels, level => level == Field.MaxDefinitionLevel);
            row = 0;
            next = 0;
        }

        public override ReadOnlySpan<char> Next(Span<char> buffer) => present?[row++] == false ? [] : values[next++] switch
        {
            T value when Format is not null => Format(value),
            ReadOnlyMemory<char> text => text.Span.Trim(),
            ReadOnlyMemory<byte> bytes => TextOf(bytes.Span),
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            T value => buffer.TryWrite(CultureInfo.InvariantCulture, $"{value}", out int length) ? buffer[..length] : value.ToString(),
        };
    }
}
