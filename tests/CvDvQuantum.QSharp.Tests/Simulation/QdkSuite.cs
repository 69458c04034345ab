namespace CvDvQuantum.QSharp.Tests.Simulation;

public class QdkSuite : BackendSuite
{
    protected override Backend Backend => Backend.Named("qdk");

    protected override int Shots => 400;
}
