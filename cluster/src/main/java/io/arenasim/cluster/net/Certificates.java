package io.arenasim.cluster.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.pki.pem.DERPrivateKeyLoader;
import akka.pki.pem.PEMDecoder;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;

/**
 * Checks a TLS folder beforehand, because a failed TLS handshake does not say which file is wrong.
 */
final class Certificates {
  private static final String AUTHORITY = "ca.crt";
  private static final String CERTIFICATE = "tls.crt";
  private static final String KEY = "tls.key";

  private Certificates() {}

  static void check(Path folder) {
    X509Certificate authority = certificate(folder.resolve(AUTHORITY));
    X509Certificate own = certificate(folder.resolve(CERTIFICATE));
    try {
      own.verify(authority.getPublicKey());
    } catch (GeneralSecurityException e) {
      throw new BadInputException(folder.resolve(CERTIFICATE) + ": not signed by " + AUTHORITY);
    }
    if (!(key(folder.resolve(KEY)) instanceof RSAKey secret
        && own.getPublicKey() instanceof RSAKey published
        && secret.getModulus().equals(published.getModulus()))) {
      throw new BadInputException(folder.resolve(KEY) + ": not the key of " + CERTIFICATE);
    }
  }

  private static X509Certificate certificate(Path file) {
    X509Certificate certificate;
    try (InputStream in = Files.newInputStream(file)) {
      certificate =
          (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    } catch (CertificateException e) {
      throw new BadInputException(file + ": not a PEM certificate");
    }
    try {
      certificate.checkValidity();
    } catch (CertificateException e) {
      throw new BadInputException(
          "%s: valid only from %s to %s"
              .formatted(
                  file,
                  certificate.getNotBefore().toInstant(),
                  certificate.getNotAfter().toInstant()));
    }
    return certificate;
  }

  private static PrivateKey key(Path file) {
    try {
      return DERPrivateKeyLoader.load(
          PEMDecoder.decode(new String(Files.readAllBytes(file), UTF_8)));
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    } catch (Exception e) {
      // Scala code throws checked exceptions that it does not declare.
      throw new BadInputException(file + ": not an unencrypted RSA key in PEM form");
    }
  }
}
