namespace EdgeController.Simulation.Plant.Dc;

/// <summary>Anything that feeds or draws current at one node.</summary>
internal interface INetworkElement
{
    /// <param name="conductanceS">How fast the current falls as the voltage rises; zero where it does not.</param>
    /// <returns>Positive into the network.</returns>
    double CurrentA(double voltageV, out double conductanceS);
}

/// <summary>
/// Nodes, cables and capacitors, stepped by implicit Euler. The current balance is the gradient of a potential, and each Newton
/// step is cut back until it goes downhill. So limits and dead bands cannot make it cycle, and a bus that cannot be held collapses.
/// </summary>
internal sealed class DcNetwork(double nominalV)
{
    private const int MostIterations = 200;
    private const double ToleranceA = 1e-6;

    private readonly List<(int From, int To, double ConductanceS, bool IsClosed)> _cables = [];
    private readonly List<(int Node, INetworkElement Element)> _elements = [];
    private double[] _capacitanceF = [];
    private double[] _voltageV = [];
    private double[] _previousV = [];
    private double[] _excessA = [];
    private double[] _stepV = [];
    private double[] _jacobianS = [];

    public double this[int node] => _voltageV[node];

    public double CableLossW
    {
        get
        {
            var lossW = 0.0;
            for (var cable = 0; cable < _cables.Count; cable++)
                lossW += CableA(cable) * CableA(cable) / _cables[cable].ConductanceS;
            return lossW;
        }
    }

    public int AddNode(double capacitanceF = 0)
    {
        (_capacitanceF, _voltageV) = ([.. _capacitanceF, capacitanceF], [.. _voltageV, nominalV]);
        var count = _voltageV.Length;
        (_previousV, _excessA, _stepV, _jacobianS) = (new double[count], new double[count], new double[count], new double[count * count]);
        return count - 1;
    }

    public int AddCable(int from, int to, double ohm)
    {
        _cables.Add((from, to, 1 / ohm, true));
        return _cables.Count - 1;
    }

    public void Switch(int cable, bool isClosed) => _cables[cable] = _cables[cable] with { IsClosed = isClosed };

    public bool IsClosed(int cable) => _cables[cable].IsClosed;

    public double CableA(int cable) =>
        _cables[cable] is (var from, var to, var conductanceS, true) ? conductanceS * (_voltageV[from] - _voltageV[to]) : 0;

    public void Attach(int node, INetworkElement element) => _elements.Add((node, element));

    public void Step(double seconds)
    {
        _voltageV.CopyTo(_previousV, 0);
        var worstA = Balance(seconds);
        for (var iteration = 0; iteration < MostIterations && worstA > ToleranceA; iteration++)
        {
            SolveForStep();
            var slopeAtStart = SlopeAlongStep();
            var longestV = 0.0;
            foreach (var stepV in _stepV)
                longestV = Math.Max(longestV, Math.Abs(stepV));

            // Short steps keep to the nearest equilibrium, as the real bus would.
            var fraction = Math.Min(1, 0.03 * nominalV / longestV);
            worstA = Move(fraction, seconds);
            for (var halving = 0; halving < 40 && SlopeAlongStep() < -0.1 * slopeAtStart; halving++)
                worstA = Move(-(fraction /= 2), seconds);
        }
    }

    private double Move(double fraction, double seconds)
    {
        for (var node = 0; node < _voltageV.Length; node++)
            _voltageV[node] += fraction * _stepV[node];
        return Balance(seconds);
    }

    private double SlopeAlongStep()
    {
        var slope = 0.0;
        for (var node = 0; node < _stepV.Length; node++)
            slope += _excessA[node] * _stepV[node];
        return slope;
    }

    /// <summary>Finds each node's excess current and its derivatives, and returns the largest excess.</summary>
    private double Balance(double seconds)
    {
        var count = _voltageV.Length;
        Array.Clear(_jacobianS);
        for (var node = 0; node < count; node++)
        {
            var storageS = _capacitanceF[node] / seconds;
            (_excessA[node], _jacobianS[node * count + node]) = (storageS * (_previousV[node] - _voltageV[node]), storageS);
        }

        foreach (var (from, to, conductanceS, isClosed) in _cables)
        {
            if (!isClosed)
                continue;
            var currentA = conductanceS * (_voltageV[from] - _voltageV[to]);
            (_excessA[from], _excessA[to]) = (_excessA[from] - currentA, _excessA[to] + currentA);
            _jacobianS[from * count + from] += conductanceS;
            _jacobianS[to * count + to] += conductanceS;
            _jacobianS[from * count + to] -= conductanceS;
            _jacobianS[to * count + from] -= conductanceS;
        }

        foreach (var (node, element) in _elements)
        {
            _excessA[node] += element.CurrentA(_voltageV[node], out var conductanceS);
            _jacobianS[node * count + node] += conductanceS;
        }

        var worstA = 0.0;
        foreach (var excessA in _excessA)
            worstA = Math.Max(worstA, Math.Abs(excessA));
        return worstA;
    }

    // Gaussian elimination; the matrix is diagonally dominant, so it needs no pivoting.
    private void SolveForStep()
    {
        var (count, matrix) = (_stepV.Length, _jacobianS);
        _excessA.CopyTo(_stepV, 0);
        for (var pivot = 0; pivot < count; pivot++)
        {
            for (var row = pivot + 1; row < count; row++)
            {
                var factor = matrix[row * count + pivot] / matrix[pivot * count + pivot];
                for (var column = pivot; factor != 0 && column < count; column++)
                    matrix[row * count + column] -= factor * matrix[pivot * count + column];
                _stepV[row] -= factor * _stepV[pivot];
            }
        }

        for (var row = count - 1; row >= 0; row--)
        {
            for (var column = row + 1; column < count; column++)
                _stepV[row] -= matrix[row * count + column] * _stepV[column];
            _stepV[row] /= matrix[row * count + row];
        }
    }
}
