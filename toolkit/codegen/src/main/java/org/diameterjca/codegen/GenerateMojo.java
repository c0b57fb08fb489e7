package org.diameterjca.codegen;

import java.io.File;
import java.io.IOException;
import java.util.List;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Generates typed commands, groups, enumerations and AVP constants from the project's Diameter dictionaries. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters
public final class GenerateMojo extends AbstractMojo {
    private static final int MAX_WARNINGS = 50;

    /** The folder of the dictionary files. A file in a subfolder such as com/example/gx goes into that package. */
    @Parameter(property = "diameter.sourceDirectory", defaultValue = "${project.basedir}/src/main/diameter")
    private File sourceDirectory;

    /** The package for the files at the top of the source directory. */
    @Parameter(property = "diameter.packageName", defaultValue = "${project.groupId}")
    private String packageName;

    /** The folder for the generated sources. It is added to the project's source roots. */
    @Parameter(defaultValue = "${project.build.directory}/generated-sources/diameter")
    private File outputDirectory;

    /** Internal, for the build of the API: generates the classes of the built-in dictionaries instead. */
    @Parameter(defaultValue = "false")
    private boolean builtIn;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Override
    public void execute() throws MojoFailureException {
        if (!builtIn && !sourceDirectory.isDirectory()) {
            getLog().warn("There are no dictionaries: " + sourceDirectory + " is not a folder");
        }
        try {
            Generator generator = new Generator();
            int changed = builtIn
                    ? generator.writeApi(outputDirectory.toPath())
                    : generator.write(sourceDirectory.toPath(), packageName, outputDirectory.toPath());
            List<String> warnings = generator.warnings();
            warnings.stream().limit(MAX_WARNINGS).forEach(getLog()::warn);
            if (warnings.size() > MAX_WARNINGS) {
                getLog().warn("There are " + (warnings.size() - MAX_WARNINGS) + " more such warnings");
            }
            getLog().info(
                            changed == 0
                                    ? "The classes in " + outputDirectory + " are up to date"
                                    : "Changed " + changed + " classes in " + outputDirectory);
        } catch (IOException e) {
            throw new MojoFailureException(e.getMessage(), e);
        }
        project.addCompileSourceRoot(outputDirectory.getPath());
    }
}
