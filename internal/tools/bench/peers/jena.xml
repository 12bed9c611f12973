<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>biblint</groupId>
  <artifactId>jena-peer</artifactId>
  <version>1</version>
  <dependencies>
    <dependency><groupId>org.apache.jena</groupId><artifactId>jena-cmds</artifactId><version>6.2.0</version></dependency>
  </dependencies>
</project>
