using ILGPU;

namespace CvDvQuantum.Gpu.Kernels;

/// <summary>
/// Each lane sums the amplitudes at its own address with every value of the bits of a mask. With no partner it sums their
/// weights. With one it sums conj(amplitude) × (amplitude at address + partner), into two neighbouring numbers.
/// </summary>
/// <param name="state">The amplitudes.</param>
/// <param name="sums">Takes the lanes' sums.</param>
/// <param name="layout">The number of lanes, their common address bits, the mask, and the maps to a lane's address and sum.</param>
/// <param name="partner">0, or one address bit as a mask.</param>
internal readonly struct SumKernel<T>(ArrayView<T> state, ArrayView<double> sums, Words layout, long partner) : IKernel
    where T : unmanaged, IAmplitude<T>
{
    public void Run()
    {
        for (var lane = Threads.First; lane < layout[0]; lane += Threads.Count)
        {
            long origin = layout.Follow(3).Map(lane) | layout[1], mask = layout[2], offset = 0;
            double real = 0, imaginary = 0;
            do
            {
                var value = state[origin | offset];
                if (partner == 0)
                {
                    real += (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
                }
                else
                {
                    var other = state[origin | offset | partner];
                    real += (value.Real * other.Real) + (value.Imaginary * other.Imaginary);
                    imaginary += (value.Real * other.Imaginary) - (value.Imaginary * other.Real);
                }
                offset = (offset - mask) & mask;
            }
            while (offset != 0);

            var place = layout.Follow(4).Map(lane);
            if (partner == 0)
                sums[place] = real;
            else
                (sums[2 * place], sums[(2 * place) + 1]) = (real, imaginary);
        }
    }
}

/// <summary>Cuts the first <paramref name="length"/> numbers into rows of a width, and adds them all into the first row.</summary>
internal readonly struct FoldKernel(ArrayView<double> sums, long length, long width) : IKernel
{
    public void Run()
    {
        for (var column = Threads.First; column < width; column += Threads.Count)
        {
            double sum = 0;
            for (var i = column; i < length; i += width)
                sum += sums[i];
            sums[column] = sum;
        }
    }
}
