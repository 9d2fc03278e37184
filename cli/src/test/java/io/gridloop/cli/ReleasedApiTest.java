package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Every line of {@code released-api.txt} must still hold. Today's API is left in {@code
 * target/api.txt}, which replaces that list at a release.
 */
class ReleasedApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    SortedSet<String> today = signatures();
    Files.write(SharedData.ROOT.resolve("cli/target/api.txt"), today);
    List<String> released =
        Files.readAllLines(SharedData.ROOT.resolve("cli/src/test/resources/released-api.txt"));
    assertThat(released).contains("control.GridController: int skipCycles()");
    assertThat(released.stream().filter(line -> !today.contains(line)))
        .as("gone, or changed")
        .isEmpty();
  }

  static SortedSet<String> signatures() {
    SortedSet<String> lines = new TreeSet<>();
    for (JavaClass imported :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.gridloop.schemas", "io.gridloop.grid", "io.gridloop.control")) {
      Class<?> type = imported.reflect();
      if (isApi(type)) {
        describe(type)
            .forEach(
                part ->
                    lines.add(
                        (type.getName() + ": " + part)
                            .replaceAll("io\\.gridloop\\.|java\\.(lang|util)\\.", "")));
      }
    }
    return lines;
  }

  private static boolean isApi(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.getPackageName().contains(".internal")
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }

  private static Stream<String> describe(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(parent -> "is " + parent.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .flatMap(Arrays::stream)
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .map(ReleasedApiTest::describe);
    return Stream.concat(supertypes, members);
  }

  private static String describe(Member member) {
    String scope = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return scope + field.getGenericType().getTypeName() + " " + field.getName();
    }
    String parameters =
        Arrays.stream(((Executable) member).getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", ", "(", ")"));
    return member instanceof Method method
        ? scope + method.getGenericReturnType().getTypeName() + " " + method.getName() + parameters
        : "new" + parameters;
  }
}
