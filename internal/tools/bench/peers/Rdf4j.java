import java.io.File;
import org.eclipse.rdf4j.common.exception.ValidationException;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.repository.RepositoryException;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.sail.memory.MemoryStore;
import org.eclipse.rdf4j.sail.shacl.ShaclSail;

/** Takes SHAPES and DATA, and prints RDF4J's W3C report with no limit on its results. */
public class Rdf4j {
    public static void main(String[] args) throws Exception {
        var sail = new ShaclSail(new MemoryStore());
        sail.setValidationResultsLimitTotal(-1);
        sail.setValidationResultsLimitPerConstraint(-1);
        var connection = new SailRepository(sail).getConnection();
        connection.add(new File(args[0]), RDF4J.SHACL_SHAPE_GRAPH);
        connection.begin(IsolationLevels.NONE, ShaclSail.TransactionSettings.ValidationApproach.Bulk);
        connection.add(new File(args[1]));
        try {
            connection.commit();
            System.out.println("[] <http://www.w3.org/ns/shacl#conforms> true .");
        } catch (RepositoryException e) {
            if (!(e.getCause() instanceof ValidationException failure)) {
                throw e;
            }
            var out = new java.io.BufferedOutputStream(System.out);
            Rio.write(failure.validationReportAsModel(), out, RDFFormat.NTRIPLES);
            out.flush();
        }
        System.exit(0);
    }
}
