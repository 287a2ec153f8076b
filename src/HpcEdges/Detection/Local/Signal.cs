using System.Numerics;

namespace HpcEdges;

/// <summary>
/// One row of values on its <see cref="Cells"/>: without bad samples, centred, in units that put it near 1, and with
/// running sums, so that the mean of any block costs one subtraction. It is a view of its <see cref="SignalLoader"/>'s
/// memory.
/// </summary>
internal readonly struct Signal(Cells row, double[][] values, double[][] sums, double[][] sparseSums)
{
    /// <summary>The coarser scales read a copy of every so many sums, which spares them most of the memory.</summary>
    public const int SparseStride = 4;

    public Cells Cells { get; init; } = row;

    /// <summary>The order that the memory is in. Single values and means are read in the caller's.</summary>
    public Frame Frame { get; init; } = Frame.Identity;

    /// <summary>2 for complex values.</summary>
    public int Channels => values.Length;

    /// <summary>What a value here is multiplied by, and what is then added in each channel, to give the caller's.</summary>
    public double Unit { get; init; }

    public (double Real, double Imaginary) Offset { get; init; }

    /// <summary>The distance from the lowest value to the highest.</summary>
    public double Range { get; init; }

    /// <summary>The standard deviation of the values.</summary>
    public double Variation { get; init; }

    /// <summary>How far rounding can move a value, or the mean of a block.</summary>
    public double Rounding { get; init; }

    public double ToValue(int channel, double value) => value * Unit + (channel == 0 ? Offset.Real : Offset.Imaginary);

    /// <summary>
    /// Gives away the memory of the running sums, an array for each channel, so that a result needs no more.
    /// Only single values can be read after that.
    /// </summary>
    public double[][] GiveUpSums()
    {
        double[][] given = [.. sums];
        Array.Fill(sums, []);
        Runner.NoteResult(sizeof(double) * (long)Cells.Count * Channels);
        return given;
    }

    public ReadOnlySpan<double> Values(int channel) => values[channel];

    public ReadOnlySpan<double> Sums(int channel) => sums[channel];

    public ReadOnlySpan<double> SparseSums(int channel) => sparseSums[channel];

    [MethodImpl(AggressiveInlining)]
    public double Value(int channel, int index) => values[channel][Cells.Wrap(Frame.SearchCell(index))];

    /// <summary>The sum of the values before an index.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Sum(int channel, int index)
    {
        double[] running = sums[channel];
        return (uint)index < (uint)running.Length
            ? running[index]
            : running[Cells.Wrap(index)] + (index - Cells.Wrap(index)) / Cells.Count * running[^1];
    }

    [MethodImpl(AggressiveInlining)]
    public double Mean(int channel, int from, int to) =>
        to - from == 1
            ? Value(channel, from)
            : (Sum(channel, Frame.SearchFace(to)) - Sum(channel, Frame.SearchFace(from))) / (Frame.Direction * (to - from));

    /// <summary>The mean of some cells along a direction in the complex plane.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Along(Complex direction, int from, int to) =>
        direction.Real * Mean(0, from, to) + (Channels == 2 ? direction.Imaginary * Mean(1, from, to) : 0);

    /// <summary>The jump that the concentration kernel sees at a face, on blocks of so many Cells.</summary>
    public Complex JumpAt(int face, int block) => new(JumpAt(0, face, block), Channels == 2 ? JumpAt(1, face, block) : 0);

    private double JumpAt(int channel, int face, int block)
    {
        double inner = Mean(channel, face, face + block) - Mean(channel, face - block, face);
        double outer = Mean(channel, face + block, face + 2 * block) - Mean(channel, face - 2 * block, face - block);
        return (3 * inner - outer) / 2;
    }
}
