namespace Survival.Models.Neural;

/// <summary>Silences a share of a layer's units at random, and scales up the rest so that their expected sum is unchanged.</summary>
internal sealed class Dropout(double share, int seed)
{
    private readonly int _cut = (int)Math.Round(share * 256);
    private ulong _state = ((ulong)seed << 32) | 0x9E3779B9;

    public void Draw(Span<float> kept)
    {
        if (_cut == 0)
        {
            kept.Fill(1);
            return;
        }

        // Xorshift: eight units a draw. System.Random would take longer than the layer does.
        ReadOnlySpan<float> factors = [256f / (256 - _cut), 0];
        var bits = 0UL;
        for (var unit = 0; unit < kept.Length; unit++, bits >>= 8)
        {
            if (unit % 8 == 0)
            {
                _state ^= _state >> 12;
                _state ^= _state << 25;
                _state ^= _state >> 27;
                bits = _state * 0x2545F4914F6CDD1D;
            }

            kept[unit] = factors[(byte)bits < _cut ? 1 : 0];
        }
    }
}
